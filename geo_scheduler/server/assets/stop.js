// One stop, as a card.
import { addressOf, queue, wordOn } from "./outbox.js";
import { canArrive, isOnSite } from "./real_times.js";
import { askReport } from "./report.js";
import { state } from "./storage.js";
import { between, clock, dayName, duration, h, joined, language, locale, minuteNow, say, timesOf } from "./words.js";

export const TONES = { done: "good", partly: "warn", not_done: "bad" };
const NOTE_TONES = { shared: "bad", waits: "warn", needs: "" };
const DOUBLE_TAP_MS = 1500;

// A stop's work, with the stop's own place and details where it has them.
export const workOf = (stop) => ({ ...state.agenda.works.find((work) => work.name === stop.work), ...stop.place, ...stop.details });

export const tag = (kind, words) => h(`span.tag.${kind}`, null, words);

export const outageTag = (stop) => stop.outage && tag("outage", say(stop.notes?.some((note) => note.kind === "shared") ? "shared" : "outage"));

export function itemList(items) {
  const amount = ({ quantity, unit }) => quantity !== null && `${quantity.toLocaleString(locale(), { maximumFractionDigits: 6 })} ${unit}`;
  return h("ul.items", null, items.map((item) => h("li", null, h("span", null, item.item), " ", h("b", null, amount(item)))));
}

function changeTags({ change, start }) {
  if (!change) return [];
  if (change.kind !== "changed") return tag("change", say(change.kind, { day: change.from && dayName(change.from) }));
  const was = change.start !== null && start !== null && say("was", { time: timesOf(change) });
  return change.what.map((what) => tag("change", joined(say(`changed_${what}`), what === "time" && was)));
}

function whichPart(stop, work) {
  const phase = work.phases > 1 && say("phase", { phase: stop.phase, phases: work.phases });
  const [part, parts] = stop.part ?? [];
  return joined(phase, part && say(parts ? "part" : "part_of_more", { part, parts }), work.type);
}

function whatFollows(day, stop) {
  if (stop.goes_on === day.date) return say("goes_on_today");
  if ("goes_on" in stop) return stop.goes_on ? say("goes_on", { day: dayName(stop.goes_on) }) : say("goes_on_later");
  return (stop.part || stop.phase > 1) && !stop.resumed && say("last_part");
}

function particulars(day, stop, work) {
  const lead = stop.lead === state.agenda.team ? say("you_lead") : say("lead", { team: stop.lead });
  const headed = ([heading, text]) => h("p.typed", null, h("span.quiet", null, `${heading}: `), text);
  const follows = whatFollows(day, stop);
  return h(
    "div.details",
    null,
    stop.window && h("p.window", null, between("window", stop.window)),
    work.description && h("p.description.typed", null, work.description),
    work.address && h("p.address", null, work.address),
    work.roughly && h("p.quiet", null, say("roughly")),
    work.contacts?.map(({ text }) => headed([say("contact"), text])),
    work.others?.map(headed),
    stop.partners.length && h("p.partners", null, joined(say("partners", { teams: stop.partners.join(", ") }), lead)),
    stop.took_over_from && h("p", null, say("took_over", { team: stop.took_over_from })),
    follows && h("p.follows", null, follows),
  );
}

function outward({ point, address, contacts = [] }) {
  const link = (href, words) => h("a.button", { href, target: "_blank", rel: "noreferrer" }, words);
  const place = point ? point.map((number) => number.toFixed(6)).join(",") : encodeURIComponent(address);
  return [
    place && link(`https://www.google.com/maps/dir/?api=1&destination=${place}`, say("navigate")),
    place && link(`https://waze.com/ul?${point ? "ll" : "q"}=${place}&navigate=yes`, "Waze"),
    contacts.flatMap(({ phones }) => phones).map(([number, dialled]) => h("a.button", { href: `tel:${dialled}` }, say("call", { number }))),
  ];
}

function whatWasSaid({ report, said, isWaiting }) {
  const left = report?.status === "partly" && say("left", { time: duration(Math.round(report.hours_left * 60)) });
  const outcome = report && joined(say(report.status === "done" && said.whole_job ? "whole_job" : report.status), left, report.reason);
  const times = ["arrived", "done"].map((key) => Number.isInteger(said[key]) && say(`${key}_at`, { time: clock(said[key]) }));
  const besides = joined(...times, said.photos && say("photos", { count: said.photos }), said.site && say("site_sent"), said.note);
  if (!outcome && !besides) return null;
  const delivery = h("span", null, isWaiting ? say("waiting") : `✓ ${say("sent")}`);
  return h(`p.note.report.${TONES[report?.status] ?? ""}`, null, h("b.typed", null, outcome || besides), delivery, outcome && besides && h("span.besides.typed", null, besides));
}

let lastTap = -Infinity;

function reportButtons(day, stop, work, isReported, queued) {
  // "Done" takes the place of "Arrived", so a double tap on one must not reach the other.
  const atOneTap = (key, fields) => {
    const onclick = ({ timeStamp }) => {
      if (timeStamp - lastTap < DOUBLE_TAP_MS && key === "done") return;
      lastTap = timeStamp;
      queue({ ...addressOf(day.date, stop), ...fields, [key]: minuteNow(day.date) });
      queued();
    };
    return h("button.primary", { onclick }, say(key));
  };
  const quick = (canArrive(day, stop) && atOneTap("arrived", { kind: "remarks" })) || (isOnSite(day, stop) && atOneTap("done", { status: "done", minutes_left: 0, reason: "" }));
  const onclick = () => askReport(day, stop, work, queued);
  return [quick, h(isReported || quick ? "button" : "button.primary", { onclick }, say(isReported ? "correct" : "report"))];
}

export function stopCard(day, stop, number, queued) {
  const work = workOf(stop);
  const word = wordOn(day.date, stop);
  const tags = [outageTag(stop), changeTags(stop)].flat().filter(Boolean);
  return h(
    `article.card.stop.${stop.change ? "changed" : ""}.${work.emergency ? "urgent" : ""}`,
    null,
    work.emergency && h("p.alarm", null, say("is_emergency")),
    h(
      "div.heading",
      null,
      h("span.number", null, String(number)),
      h("div", null, h("h3", null, work.name), h("p.quiet", null, whichPart(stop, work))),
      h("p.times", null, h("b", null, timesOf(stop)), h("span.quiet", null, duration(stop.minutes))),
    ),
    tags.length && h("p.tags", null, tags),
    work.finished <= day.date && !word.report && h("p.note.bad", null, say("finished_early")),
    stop.notes?.map((note) => h(`p.note.link.${NOTE_TONES[note.kind]}`, null, note.words[language])),
    work.remarks?.map((remark) => h("p.note.warn.remark.typed", null, remark)),
    particulars(day, stop, work),
    work.materials && h("details", null, h("summary", null, say("materials")), itemList(work.materials)),
    h("div.actions", null, outward(work)),
    stop.resumed ? h("p.note", null, say("resumed")) : [whatWasSaid(word), h("div.actions", null, reportButtons(day, stop, work, word.report, queued))],
  );
}
