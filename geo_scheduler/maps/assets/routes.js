// A day's routes and numbered stops on the map. Users' text is only ever set as text.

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
  return element;
}

function learnGeography(geography) {
  for (const [site, point] of geography.sites) sites.set(site, point);
  for (const [from, to, line] of geography.legs) legs.set(JSON.stringify([from, to]), line);
}

// A line drawn `lane` pixels to one side, so that teams on the same road stay apart.
const Lane = L.Polyline.extend({
  _simplifyPoints() {
    L.Polyline.prototype._simplifyPoints.call(this);
    this._parts = this._parts.map((part) =>
      part.map((point, n) => {
        const along = part[Math.min(n + 1, part.length - 1)].subtract(part[Math.max(n - 1, 0)]);
        const scale = this.options.lane / (Math.hypot(along.x, along.y) || 1);
        return point.add([-along.y * scale, along.x * scale]);
      }),
    );
  },
});

// Returns a team's legs, each as its points and whether it follows the roads. The last one leads home.
function legsOf(team) {
  const route = [team.base, ...team.stops.map((stop) => stop.site), team.base];
  return route.slice(1).flatMap((to, n) => {
    const [from, home] = [route[n], n === team.stops.length];
    if (from === to || !sites.has(from) || !sites.has(to)) return [];
    const road = legs.get(JSON.stringify([from, to]));
    return [{ points: road ? unpack(road) : [sites.get(from), sites.get(to)], road: Boolean(road), home }];
  });
}

function drawRoute(team, lane, faded, onPick) {
  for (const { points, road, home } of legsOf(team)) {
    if (home && !road && team.stops.length === 1) continue; // it would only fill the gaps in the way out
    const line = new Lane(points, {
      lane: home ? -lane : lane, // so that a return by the same road lies on the way out
      color: team.colour,
      weight: home || !road ? 2.5 : 3.5,
      opacity: faded ? 0.12 : 0.95,
      dashArray: road ? null : "5 7",
      smoothFactor: 1.5,
      className: road ? "route" : "route straight",
    });
    line.bindTooltip(() => make("b", "", team.name), { sticky: true });
    line.on("click", (event) => (L.DomEvent.stopPropagation(event), onPick(team.name))).addTo(drawn);
  }
}

function describeStop(stop) {
  const tags = stop.tags.map(([level, words]) => make("span", `tag ${level}`, words));
  return make(
    "div",
    "stop",
    make("div", "", make("b", "", stop.site), " ", make("span", "times", stop.times), ...tags),
    stop.description && make("div", "", stop.description),
    make("div", "soft", stop.details),
  );
}

// One marker for all the stops at a point: a row for each team, with its numbers and its name.
function drawStops(point, visits, faded, onPick) {
  const rows = [...visits].map(([team, numbers]) => {
    const badges = numbers.map((n) => make("span", "number", n + 1));
    const row = inColourOf(team, make("div", "stops", ...badges, make("b", "label", team.name)));
    row.classList.toggle("faded", faded(team));
    row.addEventListener("click", (event) => (event.stopPropagation(), onPick(team.name)));
    return row;
  });
  const told = new Map([...visits].flatMap(([team, ns]) => ns.map((n) => [team.stops[n].site + team.stops[n].times, team.stops[n]])).reverse());
  const zIndexOffset = [...visits.keys()].every(faded) ? 0 : 1000;
  htmlMarker(point, make("div", "visits", ...rows), { zIndexOffset, keyboard: false })
    .bindTooltip(() => make("div", "", ...[...told.values()].reverse().map(describeStop)), { direction: "top", offset: [0, -12] })
    .addTo(drawn);
}

// Draws the teams' routes, the others faded if one is in `focus`, and returns the points to keep in view.
function drawRoutes(teams, focus, onPick) {
  drawn.remove();
  drawn = L.layerGroup().addTo(map);
  const faded = (team) => focus !== null && team.name !== focus;
  const out = teams.filter((team) => team.stops.length);
  const lanes = new Map(out.map((team, n) => [team, [0, 3.5, -3.5][n % 3]]));
  const places = new Map();
  for (const team of [...out.filter(faded), ...out.filter((team) => !faded(team))]) {
    drawRoute(team, team.name === focus ? 0 : lanes.get(team), faded(team), onPick);
  }
  for (const team of out) {
    team.stops.forEach(({ site }, n) => {
      if (!sites.has(site)) return;
      const key = String(sites.get(site));
      if (!places.has(key)) places.set(key, { point: sites.get(site), visits: new Map() });
      const { visits } = places.get(key);
      visits.set(team, [...(visits.get(team) ?? []), n]);
    });
  }
  for (const { point, visits } of places.values()) drawStops(point, visits, faded, onPick);
  const inView = out.filter((team) => !faded(team));
  const stops = inView.flatMap((team) => team.stops.map((stop) => sites.get(stop.site)));
  const bases = (inView.length ? inView : teams).map((team) => sites.get(team.base));
  return [...inView.flatMap(legsOf).flatMap((leg) => leg.points), ...stops, ...bases].filter(Boolean);
}
