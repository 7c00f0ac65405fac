// The panel beside the map: what needs attention, and each team's and machine's timeline. Sheets come from day_sheet.py.

const FEW_MATTERS = 3; // that are listed before "Show all"
const FEW_TEAMS = 10; // up to which there is room to name the stops under each timeline
let words, panel, content, notice, hasMap, sheet;
let focus = null; // the key of the team or machine that the user picked
const rowsOf = ({ teams, machines }) => [...teams, ...machines];

function setUpBoard(given, located) {
  [words, hasMap] = [given, located];
  content = make("div", "content");
  const key = ["work", "drive", "pause", "reserve", "away"].map((kind) => make("span", "", make("i", `bar ${kind}`), words[kind]));
  panel = make("aside", "", content, make("footer", "", ...key, make("span", "", make("b", "tag warn", "+"), words.overtime)));
  document.body.append(panel);
  document.body.classList.toggle("no-map", !hasMap);
  notice = Object.assign(make("div", "notice", words.straight), { hidden: true });
  Object.assign(L.control({ position: "topright" }), { onAdd: () => notice }).addTo(map);
  map.on("click", () => focus !== null && pick(focus));
}

function pick(team) {
  focus = team === focus ? null : team;
  draw(frame);
  const row = content.querySelector(".team.open button");
  row?.focus({ preventScroll: true });
  const { top, bottom } = row?.parentElement.getBoundingClientRect() ?? {};
  const view = content.getBoundingClientRect();
  if (top < view.top + 24 || bottom > view.bottom) content.scrollBy(0, top - view.top - 28);
}

function showSheet(next, geography) {
  if (geography) learnGeography(geography);
  const names = (one) => JSON.stringify(one?.teams.map((team) => team.name));
  const sameTeams = names(sheet) === names(next);
  sheet = next;
  if (!rowsOf(sheet).some((row) => row.key === focus)) focus = null;
  draw(sameTeams ? follow : frame);
  document.body.dataset.day = sheet.day;
}

function draw(bringIntoView) {
  const bars = rowsOf(sheet).flatMap((team) => [team.shift, team.pause ?? [], ...team.bars.map(([, start, end]) => [start, end])]).flat();
  const [first, last] = [Math.floor(Math.min(...bars) / 60), Math.ceil(Math.max(...bars) / 60)];
  const place = (element, start, end = start) => {
    element.style.left = `${((start / 60 - first) / (last - first)) * 100}%`;
    if (end > start) element.style.width = `${((end - start) / 60 / (last - first)) * 100}%`;
    return element;
  };
  const bases = [...new Set(sheet.teams.map((team) => team.base))];
  const groups = bases.flatMap((base) => [
    bases.length > 1 && make("h3", "", base),
    make("div", "teams", ...sheet.teams.filter((team) => team.base === base).map((team) => teamRow(team, place))),
  ]);
  const machines = sheet.machines.length ? [make("h3", "", words.equipment), make("div", "teams", ...sheet.machines.map((machine) => teamRow(machine, place)))] : [];
  const head = [make("p", "summary", ...sheet.summary.split(" · ").map((part) => make("span", "", part))), !hasMap && make("p", "soft", words.noMap), attention()];
  content.replaceChildren(...[...head, hasMap && hours(first, last, place), ...groups, ...machines].filter(Boolean));
  if (!hasMap) return;
  bringIntoView(drawRoutes(rowsOf(sheet), focus, pick));
  notice.hidden = !document.querySelector(".route.straight");
}

function attention() {
  if (!sheet.attention.length) return make("p", "calm", words.calm);
  const matters = sheet.attention.map(({ level, words, team }, n) => {
    const matter = Object.assign(make("li", level, words), { hidden: n >= FEW_MATTERS && sheet.attention.length > FEW_MATTERS + 1 });
    if (sheet.teams.some(({ name }) => name === team)) matter.onclick = () => pick(team);
    return matter;
  });
  const more = matters.at(-1).hidden && make("button", "more", `${words.more} (${matters.length})`);
  if (more) more.onclick = () => (matters.forEach((matter) => (matter.hidden = false)), more.remove());
  return make("section", "attention", make("h2", "", words.attention, more), make("ul", "", ...matters));
}

function hours(first, last, place) {
  const step = last - first > 16 ? 4 : 2;
  const marks = [];
  for (let hour = first; hour < last - 0.5; hour += step) {
    marks.push(place(make("span", "", `${String(((hour % 24) + 24) % 24).padStart(2, "0")}:00`), hour * 60));
  }
  return make("div", "hours", make("div", "", ...marks));
}

function teamRow(team, place) {
  const bars = team.bars.map(([kind, start, end, number]) => {
    const stop = team.stops[number - 1];
    const title = stop ? `${stop.work} ${stop.times}` : words[kind];
    return Object.assign(place(make("i", `bar ${kind}`, number || null), start, end), { title });
  });
  const heading = make(
    "div",
    "heading",
    make("i", "swatch"),
    make("b", "name", team.name),
    make("span", "soft times", team.status),
    team.clash && make("span", "tag bad", team.clash),
    team.overtime && Object.assign(make("span", "tag warn", team.overtime), { title: words.overtime }),
    Object.assign(make("span", "load times", team.load), { title: words.load }),
  );
  const open = team.key === focus || !hasMap || (sheet.teams.length === 1 && !team.machine);
  const pause = team.pause && Object.assign(place(make("i", "pause"), ...team.pause), { title: team.notes[0] });
  const track = make("div", "track", place(make("i", "shift"), ...team.shift), pause, ...bars);
  const route = !open && sheet.teams.length <= FEW_TEAMS && team.stops.map((stop) => stop.site).filter((site, n, all) => site !== all[n - 1]).join(" › ");
  const button = make("button", "", heading, track, route && make("div", "soft route-line", route));
  button.setAttribute("aria-expanded", open);
  if (hasMap) button.onclick = () => pick(team.key);
  return inColourOf(team, make("div", open ? "team open" : "team", button, open && itinerary(team)));
}

function itinerary(team) {
  const steps = team.stops.flatMap((stop, n) => {
    const told = describeStop(stop);
    if (hasMap && !sites.has(stop.site)) told.firstChild.append(make("span", "tag warn", words.unplaced));
    return [make("li", "leg soft", stop.drive && `${words.drive}: ${stop.drive}`), make("li", "", make("span", "number", n + 1), told)];
  });
  const home = team.home && make("li", "leg soft", `${words.home}: ${team.home}`);
  const notes = team.notes.map((note) => make("li", "soft", note));
  return make("ol", "", team.from && make("li", "soft", team.from), ...steps, home, ...notes, team.reserve && make("li", "soft", `${words.reserve}: ${team.reserve}`));
}

// map.html's own choosers. It opens on the day in the address, else on the first busy one from today.
function offerDays({ sheets, roster, idle, verdict, ...geography }) {
  learnGeography(geography);
  // A sheet has rows only for the teams that have something to do; see all_days.py.
  const everyTeam = ({ teams, usual, away }) => {
    const busy = new Map(teams.map((team) => [team.key, team]));
    return roster.map((team, place) => busy.get(team.key) ?? { ...team, ...idle[away[place] ?? usual[team.kind]] });
  };
  const chooser = (label, options) => Object.assign(make("select", "", ...options), { ariaLabel: label, onchange: show });
  const day = chooser(words.day, sheets.map((sheet) => new Option(sheet.title, sheet.day)));
  const bases = [...new Set(roster.map((team) => team.base))];
  const base = chooser(words.base, [new Option(words.allBases, ""), ...bases.map((name) => new Option(name, name))]);
  const stepper = (sign, label, by) =>
    Object.assign(make("button", "", sign), { ariaLabel: label, onclick: () => ((day.selectedIndex += by), show()) });
  const [previous, next] = [stepper("‹", words.previous, -1), stepper("›", words.next, 1)];

  function show() {
    const whole = sheets[day.selectedIndex];
    [previous.disabled, next.disabled] = [whole === sheets[0], whole === sheets.at(-1)];
    const teams = everyTeam(whole).filter((team) => !base.value || team.base === base.value);
    const attention = whole.attention.filter(({ team }) => !team || teams.some(({ name }) => name === team));
    const machines = whole.machines.filter(({ serves }) => !base.value || serves.includes(base.value));
    showSheet({ ...whole, teams, machines, attention, summary: base.value ? "" : whole.summary });
  }

  const today = new Date().toLocaleDateString("sv"); // which writes dates as ISO does
  const busy = sheets.filter((sheet) => sheet.teams.some((team) => team.stops.length));
  const asked = sheets.find((sheet) => `#${sheet.day}` === location.hash);
  day.value = (asked ?? busy.find((sheet) => sheet.day >= today) ?? busy[0] ?? sheets[0]).day;
  const choosers = make("nav", "", previous, day, next, bases.length > 1 && base);
  panel.prepend(make("header", "", make("h1", "", document.title), make("p", "soft", verdict), choosers));
  show();
}
