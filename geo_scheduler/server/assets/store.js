// How the device exchanges what it keeps with the server. Nothing here touches the screen.
import { clearMarks, forget, isAbout, refuse, waiting, withEntry } from "./outbox.js";
import { keepAgenda, LINK, loadFile, newId, read, state, write } from "./storage.js";
import { inEveryLanguage } from "./words.js";

const TIMEOUT_MS = 25_000;
const LONG_TIMEOUT_MS = 150_000; // for a map or a photo

// A random name, by which the supervisor can tell one team's tablets apart.
const TABLET = read("tablet") ?? newId();
write("tablet", TABLET);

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

// An entry stays until the server names it, or says why it will never take it.
function settle(entry, answer) {
  if (answer.refused) return refuse(entry, answer.refused);
  if (answer.received !== entry.id) throw new Error("The answer is not the server's");
  for (const day of state.agenda.days ?? []) {
    for (const stop of day.stops) if (isAbout(entry, day.date, stop)) Object.assign(stop, withEntry(stop, entry));
  }
  state.tag = "";
  keepAgenda();
  forget(entry);
}

// In order and one at a time, since the last word on a stop counts.
async function sendReports() {
  for (const entry of waiting().filter(({ kind }) => kind !== "photo")) {
    const { body } = await ask("reports", { method: "POST", body: JSON.stringify(entry) });
    settle(entry, body);
  }
}

async function sendPhoto(photo) {
  const jpeg = await loadFile(photo.id);
  if (!waiting().some(({ id }) => id === photo.id)) return; // another tab has sent it
  if (!jpeg) return refuse(photo, inEveryLanguage("no_picture"));
  const { id, publication, date, work, phase } = photo;
  const query = new URLSearchParams({ id, publication, date, work, phase });
  const options = { method: "POST", body: jpeg, headers: { "Content-Type": "image/jpeg" } };
  settle(photo, (await ask(`photos?${query}`, options, LONG_TIMEOUT_MS)).body);
}

let sendingPhotos = false;

// They go last and by themselves, so that on a weak signal they hold back no report and no new schedule.
async function sendPhotos(changed) {
  if (sendingPhotos) return;
  sendingPhotos = true;
  try {
    for (const photo of waiting().filter(({ kind }) => kind === "photo")) {
      await sendPhoto(photo);
      changed();
    }
  } catch {
    // the next exchange tries again
  }
  sendingPhotos = false;
}

async function fetchAgenda() {
  const { body, tag } = await ask(`days.json?tablet=${TABLET}`, { headers: state.tag ? { "If-None-Match": state.tag } : {} });
  if (body && typeof body.team !== "string") throw new Error("The answer is not the server's");
  if (body) Object.assign(state, { agenda: body, tag });
  if (waiting().some(({ kind, publication }) => kind === "seen" && publication === state.agenda.publication)) clearMarks();
  Object.assign(state, { checked: Date.now(), connection: "online" });
  keepAgenda();
}

let fetchingMap = false;

async function fetchMap(changed) {
  const key = state.agenda?.map;
  if (!key || state.drawing?.key === key || fetchingMap) return;
  fetchingMap = true;
  try {
    const { body } = await ask("map.json", {}, LONG_TIMEOUT_MS);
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
      sendPhotos(changed);
    } catch (error) {
      if (error instanceof Gone) wipe();
      else state.connection = "offline";
    }
    changed();
  }
  running = false;
}
