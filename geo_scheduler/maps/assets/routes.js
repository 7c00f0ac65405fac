// A day's routes and numbered stops on the map. A machine is drawn like a team. Users' text is only ever set as text.

const LANES = [[0, 3], [3, -3], [-3, 0]]; // shifts in pixels, so that teams on the same road stay apart
const sites = new Map(); // name -> [lat, lon]
const legs = new Map(); // [from, to] as JSON -> packed road line
let drawn = L.layerGroup();

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

function inColourOf(team, element) {
  element.style.setProperty("--team", team.colour);
  element.style.setProperty("--on-team", team.ink);
  element.classList.toggle("machine", Boolean(team.machine));
  return element;
}

function learnGeography(geography) {
  for (const [site, point] of geography.sites) sites.set(site, point);
  for (const [from, to, line] of geography.legs) legs.set(JSON.stringify([from, to]), line);
}

// Returns a team's legs, each as its points and whether it follows the roads, and whether it leads home.
function legsOf({ route, base }) {
  return route.slice(1).flatMap((to, n) => {
    const [from, home] = [route[n], to === base];
    if (from === to || !sites.has(from) || !sites.has(to)) return [];
    const road = legs.get(JSON.stringify([from, to]));
    return [{ points: road ? unpack(road) : [sites.get(from), sites.get(to)], road: Boolean(road), home }];
  });
}

function drawRoute(team, [x, y], faded, onPick) {
  for (const { points, road, home } of legsOf(team)) {
    if (home && !road && team.stops.length === 1) continue; // it would only fill the gaps in the way out
    const line = L.polyline(points, {
      color: team.colour,
      weight: team.machine ? 11 : road ? 3 : 2.5, // a machine's is a pale band, beneath the teams that share its road
      opacity: (faded ? 0.12 : 1) * (team.machine ? 0.3 : 1),
      dashArray: road ? null : team.machine ? "5 18" : "5 7",
      className: road ? "route" : "route straight",
      bubblingMouseEvents: false,
    });
    line.bindTooltip(() => make("b", "", team.name), { sticky: true });
    line.on("click", () => onPick(team.key)).addTo(drawn);
    line.getElement().style.translate = `${x}px ${y}px`;
  }
}

// In the dashboard a work's name opens its card. A map that is a file of its own has no cards.
function linkTo(work) {
  const dashboard = window.frameElement && window.parent;
  if (!dashboard?.openWork) return work;
  const onclick = (event) => (event.preventDefault(), dashboard.openWork(work));
  return Object.assign(make("a", "", work), { href: `work?name=${encodeURIComponent(work)}`, onclick, style: "color: #1f5673" });
}

function describeStop(stop) {
  const tags = stop.tags.map(([level, words]) => make("span", `tag ${level}`, words));
  return make(
    "div",
    "stop",
    make("div", "", make("b", "", linkTo(stop.work)), " ", make("span", "times", stop.times), ...tags),
    stop.description && make("div", "", stop.description),
    make("div", "soft", stop.details),
    ...stop.notes.map((note) => make("div", "link", note)),
  );
}

// One marker for all the stops at a point, with a row of numbers for each team.
// A row is labelled with its team or, where only one team is being looked at, with its work.
function drawStops(point, visits, { faded, alone, onPick }) {
  const told = new Map();
  const rows = [...visits].map(([team, numbers]) => {
    for (const stop of numbers.map((n) => team.stops[n])) told.set(stop.site + stop.times, told.get(stop.site + stop.times) ?? stop);
    const label = make("b", "label", team === alone ? team.stops[numbers[0]].work : team.name);
    const row = inColourOf(team, make("div", "stops", ...numbers.map((n) => make("span", "number", n + 1)), label));
    row.classList.toggle("faded", faded(team));
    row.addEventListener("click", (event) => {
      event.stopPropagation();
      onPick(team.key);
    });
    return row;
  });
  const zIndexOffset = [...visits.keys()].every(faded) ? 0 : 1000;
  const tooltip = () => make("div", "", ...[...told.values()].map(describeStop));
  const marker = htmlMarker(point, make("div", "visits", ...rows), { zIndexOffset, keyboard: false });
  marker.on("mouseover", () => L.setOptions(marker.getTooltip(), towardsMiddle(point, 10 * rows.length + 2)));
  marker.bindTooltip(tooltip, { opacity: 1 }).addTo(drawn);
}

// Returns the options of a tooltip that opens `gap` pixels from a point, on the side where it has room.
function towardsMiddle(point, gap) {
  const { x, y } = map.latLngToContainerPoint(point).unscaleBy(map.getSize());
  if (x < 0.2 || x > 0.8) return { direction: "auto", offset: [14, 0] };
  return y > 0.5 ? { direction: "top", offset: [0, -gap] } : { direction: "bottom", offset: [0, gap] };
}

// Returns each point that has stops, with the positions of those stops in each team's day.
function visitsByPoint(teams) {
  const places = new Map();
  for (const team of teams) {
    team.stops.forEach(({ site }, n) => {
      if (!sites.has(site)) return;
      const key = String(sites.get(site));
      if (!places.has(key)) places.set(key, { point: sites.get(site), visits: new Map() });
      const { visits } = places.get(key);
      visits.set(team, [...(visits.get(team) ?? []), n]);
    });
  }
  return places.values();
}

// Draws the teams' routes, the others faded if one is in `focus`, and returns the points to keep in view.
function drawRoutes(teams, focus, onPick) {
  drawn.remove();
  drawn = L.layerGroup().addTo(map);
  const faded = (team) => focus !== null && team.key !== focus;
  const out = teams.filter((team) => team.stops.length);
  const inView = out.filter((team) => !faded(team));
  const [machines, crews] = [inView.filter((team) => team.machine), inView.filter((team) => !team.machine)];
  const alone = [crews, inView].find((some) => some.length === 1)?.[0];
  for (const team of [...out.filter(faded), ...machines, ...crews]) {
    drawRoute(team, alone || team.machine ? [0, 0] : LANES[out.indexOf(team) % LANES.length], faded(team), onPick);
  }
  for (const { point, visits } of visitsByPoint(out)) drawStops(point, visits, { faded, alone, onPick });
  const stops = inView.flatMap((team) => team.stops.map((stop) => sites.get(stop.site)));
  const bases = (inView.length ? inView : teams).map((team) => sites.get(team.route[0]));
  return [...inView.flatMap(legsOf).flatMap((leg) => leg.points), ...stops, ...bases].filter(Boolean);
}
