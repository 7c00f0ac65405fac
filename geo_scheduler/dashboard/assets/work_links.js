// Opens a work's card within the running dashboard. A plain link would reload it, and forget the draft being shown.
export default function ({ setTriggerValue }) {
  const isFirst = !window.openWork;
  window.openWork = (name) => setTriggerValue("open", name);
  if (!isFirst) return;
  document.addEventListener("click", (event) => {
    const link = event.composedPath().find((node) => node.matches?.('a[href^="work?name="]'));
    const wantsNewTab = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!link || wantsNewTab || event.defaultPrevented) return;
    event.preventDefault();
    window.openWork(new URL(link.href).searchParams.get("name"));
  });
}
