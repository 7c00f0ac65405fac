// Shows a map page in a frame that outlives reruns. A new page takes over once it has loaded, with the user's view.
export default function ({ parentElement, data, setTriggerValue }) {
  const holder = parentElement.querySelector(".holder");
  holder.style.height = data.height;
  holder.pick = (click) => setTriggerValue("click", click);
  if (holder.page === data.page) return;
  holder.page = data.page;

  const frame = Object.assign(document.createElement("iframe"), { title: data.title, srcdoc: data.page });
  frame.style.visibility = "hidden";
  frame.addEventListener("load", () => {
    if (holder.page !== data.page) return frame.remove();
    const page = frame.contentWindow;
    const view = holder.around === data.around && holder.shown?.contentWindow?.movedView?.();
    if (view) page.restoreView(view);
    if (data.picking) page.onPick = (click) => holder.pick(click);
    page.document.body.classList.toggle("picking", data.picking);
    document.fonts.forEach((font) => font.status === "loaded" && lendFont(page, font.family));
    if (holder.shown !== frame) holder.shown?.remove();
    Object.assign(holder, { shown: frame, around: data.around });
    frame.style.visibility = "";
    if (page.showSheet) {
      window.routeBoard = page;
      if (window.daySheet) page.showSheet(window.daySheet.sheet, window.daySheet);
    }
  });
  holder.append(frame);
}

// Lets the page use one of the dashboard's own fonts.
function lendFont(page, family) {
  const readable = [...document.styleSheets].filter((sheet) => !sheet.href || sheet.href.startsWith(location.origin));
  for (const sheet of readable) {
    for (const rule of sheet.cssRules) {
      if (rule.type !== CSSRule.FONT_FACE_RULE || !rule.style.fontFamily.includes(family.replaceAll('"', ""))) continue;
      const absolute = (_, url) => `url("${new URL(url, sheet.href ?? location.href)}")`;
      page.document.styleSheets[0].insertRule(rule.cssText.replace(/url\("([^"]+)"\)/g, absolute));
    }
  }
}
