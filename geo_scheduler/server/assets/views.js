// A day and a week, as elements.
import { wordOn } from "./outbox.js";
import { itemList, outageTag, stopCard, tag, TONES, workOf } from "./stop.js";
import { state } from "./storage.js";
import { between, clock, dayName, dayTitle, duration, h, mondayOf, plusDays, say, today, weekTitle } from "./words.js";

export const dayOf = (date) => state.agenda.days.find((day) => day.date === date);

export const hasChanges = (day) => Boolean(day.removed?.length || "left_at" in day || day.stops.some((stop) => stop.change));

// A day with no stops. An agenda that the device has kept from an earlier version has no `away`.
const idleWords = (day) => say(day.reserve ? "on_call" : day.duty);

const absences = (day) => (day.away ?? []).map((times) => between(!times[0] ? "away_until" : times[1] === 1440 ? "away_from" : "away", times));

export function daySummary(date) {
  const day = dayOf(date);
  const title = h("h2", null, dayTitle(date, "long"));
  if (!day) return h("div.card", null, title, h("p.quiet", null, say("unknown_day")));
  const driving = day.stops.reduce((sum, stop) => sum + stop.drive, day.drive_home);
  const facts = [
    day.returns !== null && say("back", { time: clock(day.returns) }),
    day.pause && between("pause", day.pause),
    day.stops.length && say("stops", { count: day.stops.length }),
    driving && say("driving", { time: duration(driving) }),
    day.overtime && say("overtime", { time: duration(day.overtime) }),
  ];
  const was = "left_at" in day && tag("change", say("was", { time: clock(day.left_at) }));
  return h(
    "div.card.summary",
    null,
    h("div.day-title", null, title, h("p.facts.quiet", null, facts.map((fact) => fact && h("span", null, fact)))),
    day.leaves !== null && h("p.leave", null, h("span.quiet", null, say("leave")), " ", h("b", null, clock(day.leaves)), was),
    day.leaves === null && h(day.stops.length ? "p.note.warn" : "p.idle", null, day.stops.length ? say("no_times") : idleWords(day)),
    absences(day).map((words) => h("p.note.warn", null, words)),
    day.reserve && h("p.note", null, say("reserve", { time: duration(day.reserve) })),
    day.removed?.map((gone) => {
      const words = gone.moved_to ? say("moved_to", { ...gone, day: dayName(gone.moved_to) }) : say("removed", gone);
      return h("p.note.change", null, words);
    }),
    day.load && h("div.note.load", null, h("h3", null, say("load")), itemList(day.load)),
  );
}

export function dayStops(date, queued) {
  const day = dayOf(date);
  if (!day?.stops.length) return [];
  const drive = (key, minutes) => h("p.drive", null, say(key, { time: duration(minutes), base: state.agenda.base.name }));
  const cards = day.stops.map((stop, n) => [drive("drive", stop.drive), stopCard(day, stop, n + 1, queued)]);
  return [cards, drive("drive_home", day.drive_home)];
}

export function weekSummary(date) {
  const [monday, { days }] = [mondayOf(date), state.agenda];
  const step = (sign, key, to, possible) =>
    h(possible ? "a.button" : "span.spacer", possible ? { href: `#week/${to}`, "aria-label": say(key) } : null, possible && sign);
  return h(
    "div.weeks",
    null,
    step("‹", "earlier", plusDays(monday, -7), monday > days[0].date),
    h("h2", null, weekTitle(monday)),
    step("›", "later", plusDays(monday, 7), plusDays(monday, 7) <= days[days.length - 1].date),
  );
}

function weekStop(date, stop) {
  const status = wordOn(date, stop).report?.status;
  const { name, address, emergency } = workOf(stop);
  const tags = [emergency && tag("alarm", say("is_emergency")), outageTag(stop), status in TONES && tag(TONES[status], say(status))];
  const place = address && h("span.quiet", null, ` ${address} `);
  return h("li", null, h("span.quiet", null, stop.start === null ? duration(stop.minutes) : clock(stop.start)), h("span", null, h("b", null, name), place || " ", tags));
}

export function weekDays(date) {
  const days = state.agenda.days.filter((day) => mondayOf(day.date) === mondayOf(date));
  if (!days.length) return h("p.note", null, say("unknown_day"));
  return days.map((day) => {
    const times = day.leaves !== null ? `${clock(day.leaves)}–${clock(day.returns)}` : !day.stops.length && idleWords(day);
    const tags = [day.date === today() && tag("now", say("today")), hasChanges(day) && tag("change", say("changed"))];
    return h(
      `a.card.day.${day.stops.length || day.duty === "working" ? "" : "rest"}`,
      { href: `#day/${day.date}` },
      h("div.heading", null, h("h3", null, dayTitle(day.date)), tags, h("p.times", null, times)),
      day.stops.length && h("ul", null, day.stops.map((stop) => weekStop(day.date, stop))),
      absences(day).map((words) => h("p.quiet", null, words)),
      day.reserve && h("p.quiet", null, say("reserve", { time: duration(day.reserve) })),
    );
  });
}
