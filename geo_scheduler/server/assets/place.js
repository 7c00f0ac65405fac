// "The site is really here": a mark on the map, or the device's position, which is read only at the lead's tap.
import { drawRoads, newMap, pinAt } from "./map.js";
import { state } from "./storage.js";
import { h, say } from "./words.js";

const ROUGHEST_METRES = 100; // a position that is less sure than this would be no correction
const ONE_FIX = { enableHighAccuracy: true, maximumAge: 0, timeout: 30_000 };

/** Return the form's part for a work's site, given the mark that it has. `close` must be called when it has gone. */
export function placeField(work, site = null) {
  const centre = site?.point ?? work.point ?? state.agenda.base.point;
  const canLocate = isSecureContext && "geolocation" in navigator;
  const chart = h("div.chart", { hidden: !centre, role: "application", "aria-label": say("tap_the_map") });
  const words = h("p.note", { role: "status" });
  const unplace = h("button", { type: "button", onclick: () => mark(null) }, say("unplace"));
  let picker, flag;

  function mark(given) {
    site = given;
    flag?.remove();
    if (site && picker) flag = pinAt(site.point, h("span.flag")).addTo(picker);
    const placed = site && say(site.metres === null ? "placed" : "placed_within", site);
    Object.assign(words, { textContent: placed || say("tap_the_map"), hidden: !site && !centre });
    unplace.hidden = !site;
  }

  function locate() {
    const tell = (key) => Object.assign(words, { textContent: say(key), hidden: false });
    const found = ({ coords }) => {
      if (coords.accuracy > ROUGHEST_METRES) return tell("no_position");
      mark({ point: [coords.latitude, coords.longitude], metres: Math.ceil(coords.accuracy) });
      picker?.panTo(site.point, { animate: false });
    };
    tell("position_wait");
    navigator.geolocation.getCurrentPosition(found, () => tell("no_position"), ONE_FIX);
  }

  function open() {
    opener.hidden = true;
    box.hidden = false;
    if (centre) {
      picker = newMap(chart, { zoomControl: true }).setView(centre, work.point ? 16 : 13);
      drawRoads(picker);
      if (work.point) pinAt(work.point, h("span.planned")).addTo(picker);
      picker.on("click", ({ latlng }) => mark({ point: [latlng.lat, latlng.wrap().lng], metres: null }));
    }
    mark(site);
    box.scrollIntoView({ block: "center" });
  }

  const opener = h("button", { type: "button", onclick: open, hidden: !centre && !canLocate }, say("really_here"));
  const box = h(
    "div.field",
    { hidden: true },
    [h("b", null, say("really_here")), words, chart, unplace],
    canLocate && h("button", { type: "button", onclick: locate }, say("where_i_stand")),
    h("p.quiet.small", null, say(canLocate ? "position_once" : "position_wifi")),
  );
  return { element: h("div.field", null, opener, box), value: () => site, close: () => picker?.remove() };
}
