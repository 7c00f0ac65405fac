// What is waiting to go to the office: reports, remarks on a stop, "Seen", and photos.
// Each has a key of its own, so that two tabs never overwrite each other's. They belong to the team and its project,
// not to the link, so that those still waiting when a link is revoked go out with the next one.
import { dropFile, keys, newId, read, saveFile, state, write } from "./storage.js";

const REMARKS = ["arrived", "done", "note", "site", "whole_job"];

const keyOf = (entry) => `${entry.kind === "photo" ? "photo" : "report"} ${entry.id}`;

// What an earlier release's page left waiting names no project, and is of the first.
const isOurs = (entry) => entry.team === state.agenda?.team && (entry.project ?? "") === (state.agenda.project_key ?? "");

export function entries() {
  const all = keys().filter((key) => /^(report|photo) /.test(key)).map(read);
  return all.filter((entry) => entry && isOurs(entry)).sort((a, b) => a.order - b.order);
}

export const waiting = () => entries().filter((entry) => !entry.refused);

export function queue(fields, id = newId()) {
  const { team, project_key: project } = state.agenda;
  const entry = { ...fields, id, order: (entries().pop()?.order ?? 0) + 1, team, project };
  write(keyOf(entry), entry);
  navigator.storage?.persist?.().catch(() => {});
}

/** Put a photo on the disk, and return the id under which to queue it. */
export async function keepPhoto(jpeg) {
  const id = newId();
  await saveFile(id, await jpeg.arrayBuffer());
  return id;
}

export const refuse = (entry, reason) => write(keyOf(entry), { ...entry, refused: reason });

export function forget(entry) {
  write(keyOf(entry), null);
  if (entry.kind === "photo") dropFile(entry.id);
}

/** Return what names a stop to the office. */
export const addressOf = (date, stop) => ({ publication: state.agenda.publication, date, work: stop.work, phase: stop.phase });

export const isAbout = (entry, date, stop) => entry.date === date && entry.work === stop.work && entry.phase === stop.phase;

/** Return a stop's `report`, and what else was `said` of it, as they are once an entry has arrived. */
export function withEntry({ report, said }, entry) {
  if (entry.kind === "photo") return { report, said: { ...said, photos: (said?.photos ?? 0) + 1 } };
  const remarks = Object.fromEntries(REMARKS.filter((key) => key in entry).map((key) => [key, entry[key]]));
  const shown = { status: entry.status, hours_left: entry.minutes_left / 60, reason: entry.reason };
  return { report: entry.status ? shown : report, said: { ...said, ...remarks } };
}

/** Return the same with all that is waiting taken into account, and whether anything `isWaiting`. */
export function wordOn(date, stop) {
  const own = waiting().filter((entry) => isAbout(entry, date, stop));
  return { ...own.reduce(withEntry, { report: stop.report, said: stop.said ?? {} }), isWaiting: own.length > 0 };
}

export function clearMarks() {
  for (const day of state.agenda.days ?? []) {
    delete day.removed;
    delete day.left_at;
    for (const stop of day.stops) delete stop.change;
  }
}
