// Keeping the page itself for when there is no signal.
// With HTTPS a service worker does it. Without, the browser's cache opens the page from a bookmark, a new tab
// or Back, but never for a reload. So a reload is made hard to do by accident, and easy to come back from.
import { state } from "./storage.js";
import { settings } from "./words.js";

const RENEW_MS = 6 * 3_600_000;
let renewedAt = -Infinity;

export function keepPage() {
  navigator.serviceWorker?.register("worker.js").catch(() => {});
  if (isSecureContext) return;
  document.documentElement.classList.add("no-pulling");
  if (!history.state) history.pushState("spare", ""); // an error page would take this entry, and leave ours behind it
  addEventListener("beforeunload", (event) => state.agenda && state.connection !== "online" && !isLeavingByLink && event.preventDefault());
}

// Some browsers ask about leaving even for a telephone number.
let isLeavingByLink = false;
addEventListener("click", ({ target }) => (isLeavingByLink = Boolean(target.closest?.("a[href^='tel:']"))));

/** Fetch the page again: the cache's month then starts anew, and after an upgrade the next opening gets the new one. */
export function renewPage() {
  const isOld = state.agenda.version !== settings.version;
  if ((isSecureContext && !isOld) || Date.now() - renewedAt < RENEW_MS) return;
  renewedAt = Date.now();
  for (const address of new Set(["./", `./${location.search}`])) {
    fetch(address, { cache: "no-cache" }).then((page) => page.text()).catch(() => (renewedAt = -Infinity));
  }
  navigator.serviceWorker?.getRegistration().then((worker) => worker?.update()).catch(() => {});
}
