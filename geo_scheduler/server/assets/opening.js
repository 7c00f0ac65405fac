// Which day the page opens on.
import { wordOn } from "./outbox.js";
import { state } from "./storage.js";
import { DAY_MINUTES, minuteNow, today } from "./words.js";

const OVERRUN_MINUTES = 120;

/** A day is over when the team is due back. With stops still to report, it lasts out the shift and an overrun. */
function isAtWork(day) {
  const now = minuteNow(day.date);
  if (!day.stops.length || now < 0 || now > 2 * DAY_MINUTES) return false;
  const open = day.stops.map((stop) => wordOn(day.date, stop)).filter((word) => !word.report);
  const back = day.returns ?? DAY_MINUTES;
  if (!open.length) return now < back;
  const isStillOnSite = open.some(({ said }) => Number.isInteger(said.arrived));
  return now < Math.max(back + OVERRUN_MINUTES, day.shift_ends ?? 0, isStillOnSite ? DAY_MINUTES : 0);
}

/** Return the first day after today on which the team is out or on duty; if none is left, the last that was. */
export function nextWorkingDay() {
  const { days } = state.agenda;
  const working = days.filter((day) => day.stops.length || day.duty === "working");
  return (working.find((day) => day.date > today()) ?? working.pop() ?? days[days.length - 1]).date;
}

export const dayAtWork = () => state.agenda.days.find(isAtWork)?.date;
