// What every map has: our own roads beneath the tiles, labels that keep clear of each other, and a view that fits.
// Names in folium's layers arrive as HTML entities (see `as_html`), so they can be set as HTML.

const ROAD_STYLES = [
  { color: "#b9c0c8", width: 2.4, fromZoom: 0 },
  { color: "#c5cbd2", width: 1.6, fromZoom: 0 },
  { color: "#d0d5db", width: 1.1, fromZoom: 0 },
  { color: "#dadee3", width: 0.8, fromZoom: 11 },
];
const COMPASS = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [Math.cos((n * Math.PI) / 4), Math.sin((n * Math.PI) / 4)]);
const NUDGES = [[0, 0], ...[8, 15, 22].flatMap((pixels) => COMPASS.map(([x, y]) => [x * pixels, y * pixels]))];
const MARGIN = [48, 44]; // pixels around what is framed
const CLOSEST = 15; // the zoom at which a lone site is framed
let map; // folium makes it
let wanted; // the points to keep in view, or null once the user has moved the map

L.Map.addInitHook(function () {
  map = this;
  map.createPane("roads").style.zIndex = 150; // the tiles are at 200
  map.createPane("regions").style.zIndex = 300;
  map.createPane("names").style.zIndex = 450;
});

// A page opened from a file sends no Referer, and OpenStreetMap then answers with a notice instead of a tile.
if (location.protocol === "file:") L.TileLayer.include({ getTileUrl: () => L.Util.emptyImageUrl });

function unpack(steps) {
  const points = [];
  for (let n = 0, lat = 0, lon = 0; n < steps.length; n += 2) {
    points.push([(lat += steps[n]) / 1e5, (lon += steps[n + 1]) / 1e5]);
  }
  return points;
}

function drawRoads(ranks) {
  const renderer = L.canvas({ pane: "roads", padding: 0.3 });
  const roads = ranks.map((lines) => L.polyline(lines.map(unpack), { renderer, interactive: false }));
  const restyle = () => {
    const grown = Math.max(1, (map.getZoom() - 10) / 2);
    for (let rank = roads.length - 1; rank >= 0; rank--) {
      const { color, width, fromZoom } = ROAD_STYLES[rank];
      roads[rank].setStyle({ color, weight: width * grown });
      if (map.getZoom() < fromZoom) roads[rank].remove();
      else roads[rank].addTo(map).bringToFront();
    }
  };
  map.on("zoomend", restyle);
  restyle();
}

function htmlMarker(point, html, options = {}) {
  return L.marker(point, { icon: L.divIcon({ html, className: "anchor", iconSize: [0, 0] }), ...options });
}

function siteMarker({ properties: { name, note, colour, kind } }, point) {
  const dot = { radius: 5, color: "#fff", weight: 1.5, fillColor: colour, fillOpacity: 1, className: "site" };
  const labelled = `<i class="${kind}" style="background:${colour}"></i><b class="label">${name}</b>`;
  const marker = kind === "dot" ? L.circleMarker(point, dot) : htmlMarker(point, labelled, { keyboard: false });
  const typed = new DOMParser().parseFromString(name, "text/html").body.textContent;
  marker.on("click", (event) => {
    L.DomEvent.stopPropagation(event);
    window.onPick?.({ lat: point.lat, lon: point.lng, site: typed });
  });
  return marker.bindTooltip(`<b>${name}</b>${note && "<br>"}${note}`, { direction: "top", offset: [0, -6] });
}

function nameRegion({ properties: { name, emphasis } }, outline) {
  const options = { pane: "names", interactive: false, keyboard: false };
  htmlMarker(outline.getBounds().getCenter(), `<b class="label region ${emphasis}">${name}</b>`, options).addTo(map);
}

// Nudges each numbered stop off its neighbours, and puts each label once where it covers nothing, or else hides it.
function tidyLabels() {
  const [taken, said] = [[], new Set()];
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const cutOff = (box) => [0, map.getSize().x].some((edge) => box.left < edge && edge < box.right);

  function settle(selector, shiftsOf, areLabels) {
    const elements = [...document.querySelectorAll(selector)];
    for (const element of elements) element.style.translate = "";
    const boxes = elements.map((element) => element.getBoundingClientRect());
    elements.forEach((element, n) => {
      const { left, right, top, bottom } = boxes[n];
      const shifted = ([x, y]) => ({ left: left + x, right: right + x, top: top + y, bottom: bottom + y });
      const suits = (box) => !taken.some((other) => meet(box, other)) && !(areLabels && cutOff(box));
      const found = shiftsOf(boxes[n]).find((shift) => suits(shifted(shift)));
      const [shift, hidden] = [found ?? [0, 0], areLabels && (!found || said.has(element.textContent))];
      Object.assign(element.style, { translate: `${shift[0]}px ${shift[1]}px`, visibility: hidden ? "hidden" : "" });
      if (hidden) return;
      taken.push(shifted(shift));
      if (areLabels) said.add(element.textContent);
    });
  }

  const beside = ({ width }) => [[0, 0], [-width - 26, 0], [-width / 2 - 13, -20], [-width / 2 - 13, 20]];
  settle(".anchor :is(.base, .flag)", () => [[0, 0]], false);
  settle(".visits:has(.stops:not(.faded))", () => NUDGES, false);
  settle(".anchor > .label:not(.region)", beside, true);
  settle(".stops:not(.faded):only-child .label", beside, true);
  settle(".stops:not(.faded, :only-child) .label", beside, true);
  said.clear(); // a region may have a base's name
  settle(".label.region", ({ width }) => [0, width / 2, -width / 2].flatMap((x) => [0, 20, -20].map((y) => [x, y])), true);
}

// Keeps these points in view, through any change of size, until the user moves the map.
function frame(points) {
  wanted = points.length ? points : null;
  if (wanted && map.getSize().x) map.fitBounds(wanted, { padding: MARGIN, maxZoom: CLOSEST, animate: false });
  tidyLabels();
}

// Shows these points with the least upset: the view stays if it nearly suits them, or if the user chose it and sees some.
function follow(points) {
  const view = map.getBounds();
  const seen = points.filter((point) => view.pad(-0.04).contains(point)).length;
  const snug = () => Math.min(CLOSEST, map.getBoundsZoom(points, false, L.point(MARGIN).multiplyBy(2))) - map.getZoom() < 0.6;
  if (points.length && !(wanted ? seen === points.length && snug() : seen)) return frame(points);
  if (wanted && points.length) wanted = points;
  tidyLabels();
}

function setUp(map, { roads, around, credit, zoomIn, zoomOut }) {
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  map.attributionControl.setPrefix(false).removeAttribution(" ");
  map.attributionControl.addAttribution(`<a href="https://www.openstreetmap.org/copyright" target="_blank">${credit}</a>`);
  frame(around.length ? around : roads.flat().map((line) => unpack(line.slice(0, 2))[0]));
  drawRoads(roads);
  for (const move of ["pointerdown", "wheel", "keydown"]) {
    map.getContainer().addEventListener(move, () => (wanted = null), { capture: true, passive: true });
  }
  new ResizeObserver(() => {
    map.invalidateSize();
    frame(wanted ?? []);
  }).observe(map.getContainer());
  map.on("zoomend", tidyLabels);
  map.on("click", ({ latlng }) => window.onPick?.({ lat: latlng.lat, lon: latlng.wrap().lng, site: "" }));

  // For the dashboard, which keeps the user's view when it swaps one page for the next.
  window.movedView = () => (wanted ? null : [map.getCenter(), map.getZoom()]);
  window.restoreView = ([centre, zoom]) => {
    wanted = null;
    map.setView([centre.lat, centre.lng], zoom, { animate: false });
  };
}
