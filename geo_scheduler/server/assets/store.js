// What the device keeps, and how it exchanges it with the server. Nothing here touches the screen.
const LINK = location.pathname;
const TIMEOUT_MS = 25_000;

// Where the browser refuses to store, values last as long as the page.
const unsaved = new Map();

export function read(key) {
  try {
    return unsaved.get(key) ?? JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

export function write(key, value, makeRoom = true) {
  unsaved.delete(key);
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    if (value === null) return;
    if (!makeRoom) return void unsaved.set(key, value);
    // A device that has opened many links is full of their maps, which can be fetched again.
    for (const other of keys()) if (other.startsWith("map ") && other !== `map ${LINK}`) write(other, null);
    write(key, value, false);
  }
}

function keys() {
  try {
    return [...new Set([...Object.keys(localStorage), ...unsaved.keys()])];
  } catch {
    return [...unsaved.keys()];
  }
}

export const state = {
  ...{ agenda: null, tag: "", checked: 0 },
  ...read(`days ${LINK}`),
  drawing: read(`map ${LINK}`),
  connection: "trying", // then "online", "offline" or "gone"
};

export const isSaving = () => unsaved.size === 0;

function keepAgenda() {
  write(`days ${LINK}`, { agenda: state.agenda, tag: state.tag, checked: state.checked });
}

// Each report has a key of its own, so that two tabs never overwrite each other's. They belong to the team,
// not to the link, so that those still waiting when a link is revoked go out with the next one.
export function reports() {
  const all = keys().filter((key) => key.startsWith("report ")).map(read);
  return all.filter((report) => report && report.team === state.agenda?.team).sort((a, b) => a.order - b.order);
}

export function queue(fields) {
  const id = [...crypto.getRandomValues(new Uint32Array(4))].map((n) => n.toString(16).padStart(8, "0")).join("");
  const order = (reports().pop()?.order ?? 0) + 1;
  write(`report ${id}`, { ...fields, id, order, team: state.agenda.team });
  navigator.storage?.persist?.().catch(() => {});
}

export const forget = (report) => write(`report ${report.id}`, null);

export const isAbout = (report, date, stop) => report.date === date && report.work === stop.work && report.phase === stop.phase;

export const shownAs = (report) => ({ status: report.status, hours_left: report.minutes_left / 60, reason: report.reason });

class Gone extends Error {}

// Anything but our own JSON counts as no connection: a hotspot's sign-in page also answers with success.
async function ask(path, options = {}, timeout = TIMEOUT_MS) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), timeout);
  try {
    const response = await fetch(LINK + path, { ...options, signal: stop.signal, cache: "no-store" });
    const body = response.status === 304 ? null : await response.json();
    if (body?.gone) throw new Gone();
    return { body, tag: response.headers.get("ETag") };
  } finally {
    clearTimeout(timer);
  }
}

// In order and one at a time, since the last report on a stop counts. Each stays until the server names it.
async function sendReports() {
  for (const report of reports().filter((waiting) => !waiting.refused)) {
    const { body } = await ask("reports", { method: "POST", body: JSON.stringify(report) });
    if (body.refused) {
      write(`report ${report.id}`, { ...report, refused: body.refused });
      continue;
    }
    if (body.received !== report.id) throw new Error("The answer is not the server's");
    for (const day of state.agenda.days ?? []) {
      for (const stop of day.stops) if (isAbout(report, day.date, stop)) stop.report = shownAs(report);
    }
    state.tag = "";
    keepAgenda();
    forget(report);
  }
}

async function fetchAgenda() {
  const query = new URLSearchParams({ held: state.agenda?.publication ?? "", compared_with: state.agenda?.compared_with ?? "" });
  const { body, tag } = await ask(`days.json?${query}`, { headers: state.tag ? { "If-None-Match": state.tag } : {} });
  if (body && typeof body.team !== "string") throw new Error("The answer is not the server's");
  if (body) Object.assign(state, { agenda: body, tag });
  Object.assign(state, { checked: Date.now(), connection: "online" });
  keepAgenda();
}

let fetchingMap = false;

async function fetchMap(changed) {
  const key = state.agenda?.map;
  if (!key || state.drawing?.key === key || fetchingMap) return;
  fetchingMap = true;
  try {
    const { body } = await ask("map.json", {}, 6 * TIMEOUT_MS);
    if (body.legs && state.agenda) write(`map ${LINK}`, (state.drawing = { ...body, key }));
  } catch {
    // the stops show without it, and the next exchange tries again
  }
  fetchingMap = false;
  changed();
}

function wipe() {
  Object.assign(state, { agenda: null, tag: "", drawing: null, connection: "gone" });
  for (const kind of ["days", "map"]) write(`${kind} ${LINK}`, null);
}

let running = false;
let again = false;

/** Send what is waiting and fetch what is new, calling `changed` whenever there may be something to show. */
export async function exchange(changed) {
  again = true;
  if (running) return;
  running = true;
  while (again) {
    again = false;
    try {
      if (!state.agenda) await fetchAgenda(); // it names the team whose reports these are
      await sendReports().catch(() => {}); // a report that cannot go must not hold back a new schedule
      await fetchAgenda();
      fetchMap(changed);
    } catch (error) {
      if (error instanceof Gone) wipe();
      else state.connection = "offline";
    }
    changed();
  }
  running = false;
}
