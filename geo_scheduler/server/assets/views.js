// A day and a week, as elements.
import { isAbout, reports, shownAs, state } from "./store.js";
import { clock, dayName, dayTitle, duration, h, language, mondayOf, plusDays, say, timesOf, today, weekTitle } from "./words.js";

const TONES = { done: "good", partly: "warn", not_done: "bad" };

export const dayOf = (date) => state.agenda.days.find((day) => day.date === date);

// A stop's work, with the stop's own place where it has one.
export const workOf = (stop) => ({ ...state.agenda.works.find((work) => work.name === stop.work), ...stop.place });

export const hasChanges = (day) => Boolean(day.removed?.length || "left_at" in day || day.stops.some((stop) => stop.change));

const joined = (...parts) => parts.filter(Boolean).join(" · ");

const tag = (kind, words) => h(`span.tag.${kind}`, null, words);

const outageTag = (stop) => stop.outage && tag("outage", say(stop.notes?.some((note) => note.kind === "shared") ? "shared" : "outage"));

const NOTE_TONES = { shared: "bad", waits: "warn", needs: "" };

const linkNotes = (stop) => (stop.notes ?? []).map((note) => h(`p.note.link.${NOTE_TONES[note.kind]}`, null, note.words[language]));

const between = (key, [first, last]) => say(key, { first: clock(first), last: clock(last) });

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
    h("div", null, title, h("p.facts.quiet", null, facts.map((fact) => fact && h("span", null, fact)))),
    day.leaves !== null && h("p.leave", null, h("span.quiet", null, say("leave")), " ", h("b", null, clock(day.leaves)), was),
    day.leaves === null && h(day.stops.length ? "p.note.warn" : "p.idle", null, day.stops.length ? say("no_times") : idleWords(day)),
    absences(day).map((words) => h("p.note.warn", null, words)),
    day.reserve && h("p.note", null, say("reserve", { time: duration(day.reserve) })),
    day.removed?.map((gone) => {
      const words = gone.moved_to ? say("moved_to", { ...gone, day: dayName(gone.moved_to) }) : say("removed", gone);
      return h("p.note.change", null, words);
    }),
  );
}

function changeTags({ change, start }) {
  if (!change) return [];
  if (change.kind !== "changed") return tag("change", say(change.kind, { day: change.from && dayName(change.from) }));
  const was = change.start !== null && start !== null && say("was", { time: timesOf(change) });
  return change.what.map((what) => tag("change", joined(say(`changed_${what}`), what === "time" && was)));
}

function reportOn(date, stop) {
  const waiting = reports().filter((report) => !report.refused && isAbout(report, date, stop)).pop();
  return waiting ? { ...shownAs(waiting), waiting: true } : stop.report;
}

function reportNote({ status, hours_left: hours, reason, waiting }) {
  const left = status === "partly" && say("left", { time: duration(Math.round(hours * 60)) });
  const outcome = h("b", null, joined(status in TONES ? say(status) : status, left, reason));
  return h(`p.note.report.${TONES[status] ?? ""}`, null, outcome, h("span", null, waiting ? say("waiting") : `✓ ${say("sent")}`));
}

function directions({ point, address }) {
  const link = (href, words) => h("a.button", { href, target: "_blank", rel: "noreferrer" }, words);
  const place = point ? point.map((number) => number.toFixed(6)).join(",") : encodeURIComponent(address);
  if (!place) return [];
  return [
    link(`https://www.google.com/maps/dir/?api=1&destination=${place}`, say("navigate")),
    link(`https://waze.com/ul?${point ? "ll" : "q"}=${place}&navigate=yes`, "Waze"),
  ];
}

function stopCard(date, stop, number, onReport) {
  const [work, report] = [workOf(stop), reportOn(date, stop)];
  const lead = stop.lead === state.agenda.team ? say("you_lead") : say("lead", { team: stop.lead });
  const tags = [outageTag(stop), changeTags(stop)].flat().filter(Boolean);
  const phase = say("phase", { phase: stop.phase, phases: Math.max(work.phases, stop.phase) });
  return h(
    `article.card.stop.${stop.change ? "changed" : ""}`,
    null,
    h(
      "div.heading",
      null,
      h("span.number", null, String(number)),
      h("div", null, h("h3", null, work.name), h("p.quiet", null, joined(phase, work.type))),
      h("p.times", null, h("b", null, timesOf(stop)), h("span.quiet", null, duration(stop.minutes))),
    ),
    tags.length && h("p.tags", null, tags),
    linkNotes(stop),
    h(
      "div.details",
      null,
      stop.window && h("p.window", null, between("window", stop.window)),
      work.description && h("p.description", null, work.description),
      work.address && h("p.address", null, work.address),
      work.roughly && h("p.quiet", null, say("roughly")),
      stop.partners.length && h("p.partners", null, joined(say("partners", { teams: stop.partners.join(", ") }), lead)),
      stop.took_over_from && h("p", null, say("took_over", { team: stop.took_over_from })),
    ),
    stop.resumed ? h("p.note", null, say("resumed")) : report && reportNote(report),
    h("div.actions", null, directions(work), !stop.resumed && h(report ? "button" : "button.primary", { onclick: () => onReport(stop) }, say(report ? "correct" : "report"))),
  );
}

export function dayStops(date, onReport) {
  const day = dayOf(date);
  if (!day?.stops.length) return [];
  const drive = (key, minutes) => h("p.drive", null, say(key, { time: duration(minutes), base: state.agenda.base.name }));
  const cards = day.stops.map((stop, n) => [drive("drive", stop.drive), stopCard(date, stop, n + 1, onReport)]);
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
  const status = reportOn(date, stop)?.status;
  const tags = [outageTag(stop), status in TONES && tag(TONES[status], say(status))];
  const { name, address } = workOf(stop);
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
