// The day's route over our own roads. It asks for no tiles, so it is the same with and without a signal.
import { state } from "./storage.js";
import { h, say } from "./words.js";

const STEPS_A_DEGREE = 100_000;
const ROADS = [["#e6c986", 5], ["#b9c1c8", 4], ["#c5ccd2", 3], ["#d2d7dc", 2.2]]; // colour and width at zoom 15, by rank
const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noreferrer">OpenStreetMap</a> contributors';
const container = document.getElementById("map");
let map, roads, route, controls, roadsShown, dayShown, bounds;

function unpack(steps) {
  const points = [];
  for (let n = 0, lat = 0, lon = 0; n < steps.length; n += 2) {
    points.push([(lat += steps[n]) / STEPS_A_DEGREE, (lon += steps[n + 1]) / STEPS_A_DEGREE]);
  }
  return points;
}

const fit = () => map.fitBounds(bounds, { paddingTopLeft: [32, 32], paddingBottomRight: [84, 36], maxZoom: 16, animate: false });

export function newMap(element, options) {
  const made = L.map(element, { scrollWheelZoom: false, zoomSnap: 0.25, minZoom: 3, maxZoom: 18, ...options });
  made.attributionControl.setPrefix(false).addAttribution(CREDIT);
  L.control.scale({ imperial: false }).addTo(made);
  made.createPane("roads").style.zIndex = 350;
  return made;
}

function create() {
  map = newMap(container, { zoomControl: false, trackResize: false });
  route = L.layerGroup().addTo(map);
  controls = container.appendChild(h("div.controls"));
  L.DomEvent.disableClickPropagation(controls);
  new ResizeObserver(() => container.offsetWidth && map.invalidateSize({ animate: false }) && fit()).observe(container);
}

function drawControls() {
  const button = (sign, key, onclick) => h("button", { onclick, title: say(key), "aria-label": say(key) }, sign);
  const buttons = [button("+", "zoom_in", () => map.zoomIn()), button("−", "zoom_out", () => map.zoomOut())];
  controls.replaceChildren(...buttons, button(h("span.frame"), "whole_route", fit));
  container.setAttribute("role", "application");
  container.setAttribute("aria-label", say("map"));
}

/** Draw our roads on a map, thinner the further it is zoomed out, and return their layer. */
export function drawRoads(on) {
  const byRank = [...(state.drawing?.roads ?? []).entries()].reverse();
  const renderer = L.canvas({ pane: "roads", padding: 0.3 });
  const lines = byRank.map(([rank, packed]) => L.polyline(packed.map(unpack), { color: ROADS[rank][0], rank, renderer, interactive: false }));
  const thin = () => {
    const scale = Math.max(0.25, 1.35 ** (on.getZoom() - 15));
    for (const line of lines) line.setStyle({ weight: ROADS[line.options.rank][1] * scale });
  };
  thin();
  on.on("zoomend", thin);
  return L.layerGroup(lines.length ? [renderer, ...lines] : []).addTo(on).on("remove", () => on.off("zoomend", thin));
}

// A leg with no road line is drawn straight and dashed. So is one whose line is of an earlier publication.
function drawLeg(from, to) {
  const legs = state.drawing?.key === state.agenda.map ? state.drawing.legs : [];
  const steps = legs.find((leg) => leg[0] === (from.site ?? from.name) && leg[1] === (to.site ?? to.name))?.[2];
  const points = steps ? unpack(steps) : [from.point, to.point];
  const style = { color: state.agenda.colour, weight: 5, dashArray: steps ? null : "2 10", className: "leg", interactive: false };
  L.polyline(points, { color: "#fff", weight: steps ? 9 : 0, interactive: false }).addTo(route).bringToBack();
  L.polyline(points, style).addTo(route);
  bounds.extend(points);
}

export function pinAt(point, pin, options = { interactive: false, keyboard: false }) {
  return L.marker(point, { icon: L.divIcon({ html: pin, className: "pin", iconSize: [48, 48] }), ...options });
}

function drawPin(site, pin, onclick) {
  pinAt(site.point, pin, { title: site.name, zIndexOffset: onclick ? 500 : 0 }).on("click", onclick ?? (() => {})).addTo(route);
}

/** Show the route through `sites` (a day's works, each at its stop's place), or hide the map if none of them has a position. */
export function showMap(sites, onStop) {
  container.hidden = !sites.some((site) => site.point);
  if (container.hidden) {
    dayShown = null;
    route?.clearLayers();
    return;
  }
  if (!map) create();
  drawControls();
  const key = JSON.stringify([sites, state.drawing?.key, state.agenda.map]);
  if (key === dayShown) return;
  dayShown = key;
  const { base } = state.agenda;
  const path = [base, ...sites, base].filter((site) => site.point);
  route.clearLayers();
  bounds = L.latLngBounds(path.map((site) => site.point));
  map.invalidateSize({ animate: false });
  fit();
  path.slice(1).forEach((site, n) => drawLeg(path[n], site));
  fit();
  if (roadsShown !== state.drawing) {
    roads?.remove();
    roads = drawRoads(map);
  }
  roadsShown = state.drawing;
  if (base.point) drawPin(base, h("span.home"));
  const numbers = new Map(); // stops at one point share a pin
  sites.forEach((site, n) => site.point && numbers.set(String(site.point), [...(numbers.get(String(site.point)) ?? []), n]));
  for (const shared of numbers.values()) {
    drawPin(sites[shared[0]], h("span.number", null, shared.map((n) => n + 1).join("·")), () => onStop(shared[0]));
  }
}
