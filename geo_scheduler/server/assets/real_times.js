// When a stop's real times can be taken. A wrong one would teach the office wrong hours, so in doubt none is.
import { wordOn } from "./outbox.js";
import { DAY_MINUTES, minuteNow } from "./words.js";

const BEFORE_LEAVING = 60;
const AFTER_RETURNING = 240;

const isGiven = (minute) => Number.isInteger(minute);

/** Whether a stop is done in one go. One that an emergency interrupts has no times worth keeping. */
export const hasOneVisit = (day, stop) => day.stops.filter((other) => other.work === stop.work && other.phase === stop.phase).length === 1;

/** Whether it is now a day's date, or the part of its night's work that lies on another. */
export function isUnderWay(day) {
  const now = minuteNow(day.date);
  const first = Math.min(0, (day.leaves ?? DAY_MINUTES) - BEFORE_LEAVING);
  return now >= first && now < Math.max(DAY_MINUTES, (day.returns ?? 0) + AFTER_RETURNING);
}

export function canArrive(day, stop) {
  const { report, said } = wordOn(day.date, stop);
  return isUnderWay(day) && hasOneVisit(day, stop) && !report && !isGiven(said.arrived);
}

/** Whether the team is at a stop now: it has arrived there, has not reported on it, and has arrived nowhere since. */
export function isOnSite(day, stop) {
  const { report, said } = wordOn(day.date, stop);
  if (report || !isGiven(said.arrived) || !isUnderWay(day) || said.arrived > minuteNow(day.date)) return false;
  return !day.stops.some((other) => (wordOn(day.date, other).said.arrived ?? -Infinity) > said.arrived);
}
