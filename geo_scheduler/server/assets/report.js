// The form on which a lead says how a stop went. All but that is optional, and can also be sent without it.
import { addressOf, keepPhoto, queue, wordOn } from "./outbox.js";
import { photosField } from "./photos.js";
import { placeField } from "./place.js";
import { hasOneVisit, isOnSite, isUnderWay } from "./real_times.js";
import { DAY_MINUTES, dayTitle, duration, fill, h, minuteNow, say, settings, timeOfDay, today } from "./words.js";

const REASONS = ["rain", "no_materials", "no_access", "emergency"];
const USUAL_MINUTES_LEFT = [30, 60, 120, 240];
const MOST_MINUTES_LEFT = 100 * 60 - 1; // so that `130`, for an hour and a half, is never taken as hours
const PLAUSIBLE_MINUTES_LEFT = 8 * 60;
const EARLIEST_ARRIVAL = 8 * 60; // before the planned start
const LONGEST_VISIT = 18 * 60;
const dialog = document.getElementById("report");

const labelled = (key, input) => h("label", null, say(key), input);

/** Return the minutes that two boxes make, or NaN. Alone, the hours may also be `1,5` or `1:30`. */
function minutesOf(hours, minutes) {
  const asClock = hours.match(/^(\d+)[:h]([0-5]\d)$/i);
  if (asClock && !minutes) return asClock[1] * 60 + Number(asClock[2]);
  if (/^\d*[.,](\d|25|75)$/.test(hours) && !minutes) return Math.round(hours.replace(",", ".") * 60); // `1.30` could be either
  if (!/^\d*$/.test(hours) || !/^\d*$/.test(minutes) || (Number(hours) && minutes >= 60)) return NaN;
  return hours * 60 + Number(minutes);
}

function timeLeftField(before) {
  const [hours, minutes] = ["hours", "minutes"].map((id) => h("input", { id, inputMode: "numeric", autocomplete: "off" }));
  const set = (total) => {
    hours.value = Math.floor(total / 60);
    minutes.value = total % 60 || "";
  };
  if (before) set(before);
  const usual = USUAL_MINUTES_LEFT.map((total) => h("button", { type: "button", onclick: () => set(total) }, duration(total)));
  const boxes = h("div.pair", null, labelled("hours", hours), labelled("minutes", minutes));
  const element = h("fieldset.field", null, h("legend", null, say("hours_left")), h("div.usual", null, usual), boxes);
  return { element, value: () => minutesOf(hours.value.trim(), minutes.value.trim()) };
}

function reasonField(before = "") {
  const input = h("textarea", { id: "reason", rows: 2, maxLength: settings.limits.reason, value: before });
  const usual = REASONS.map((key) => h("button", { type: "button", onclick: () => (input.value = say(key)) }, say(key)));
  const label = h("label", { htmlFor: "reason" }, say("reason"));
  return { element: h("div.field", null, label, h("div.usual", null, usual), input), value: () => input.value.trim() };
}

/** A time that is typed is taken as the first such from a minute of the stop's day on, which may be after midnight. */
function timeField(id, key, before = null) {
  const shown = before === null ? "" : timeOfDay(before);
  const input = h("input", { id, type: "time", value: shown });
  const value = (from) => {
    if (!input.value) return null;
    const [hours, minutes] = input.value.split(":").map(Number);
    const typed = hours * 60 + minutes;
    if (input.value === shown && before >= from) return before;
    return typed + DAY_MINUTES * Math.ceil((from - typed) / DAY_MINUTES);
  };
  return { element: labelled(key, input), value };
}

function timesFields(day, stop, said) {
  const arrived = timeField("arrived", "arrived", said.arrived);
  const done = timeField("finished", "finishing", isOnSite(day, stop) ? minuteNow(day.date) : said.done);
  const hidden = !hasOneVisit(day, stop) || (day.date > today() && !isUnderWay(day));
  const value = (isDone) => {
    const earliest = stop.start === null ? 0 : stop.start - EARLIEST_ARRIVAL;
    const from = arrived.value(Math.min(earliest, said.arrived ?? earliest));
    return { arrived: from, done: isDone ? done.value(from ?? earliest) : null };
  };
  return { element: h("div.pair", { hidden }, arrived.element, done.element), doneBox: done.element, value };
}

/** Return the key of what a report lacks, if anything. */
function lacking({ status, minutes_left: left, reason, arrived, done }) {
  if (status === "partly" && !(left > 0 && left <= MOST_MINUTES_LEFT)) return "need_hours";
  if (status === "not_done" && !reason) return "need_reason";
  if (arrived !== null && done !== null && done - arrived > LONGEST_VISIT) return "need_times";
  return "";
}

export function askReport(day, stop, work, queued) {
  const about = addressOf(day.date, stop);
  const { report, said } = wordOn(day.date, stop);
  const left = timeLeftField(Math.round((report?.hours_left ?? 0) * 60));
  const reason = reasonField(report?.reason);
  const times = timesFields(day, stop, said);
  const note = h("textarea", { id: "note", rows: 2, maxLength: settings.limits.note, value: said.note ?? "" });
  const photos = photosField(said.photos);
  const place = placeField(work, said.site);
  const meaning = h("p.note");
  const error = h("p.note.bad", { role: "alert" });
  const send = h("button.primary", null, say("send"));
  let choice = "";
  let doubted = 0; // the minutes left that the lead has been asked about

  function choose(value) {
    choice = value;
    left.element.hidden = choice !== "partly";
    reason.element.hidden = !["partly", "not_done"].includes(choice);
    times.doneBox.hidden = !["done", "whole_job"].includes(choice);
    meaning.hidden = times.doneBox.hidden || !("goes_on" in stop);
    meaning.textContent = say(choice === "whole_job" ? "whole_job_means" : "only_this_part");
    error.hidden = true;
  }

  function filledIn() {
    const status = choice === "whole_job" ? "done" : choice;
    return {
      status,
      minutes_left: status === "partly" ? left.value() : 0,
      reason: reason.element.hidden ? "" : reason.value(),
      whole_job: choice === "whole_job",
      ...times.value(status === "done"),
      note: note.value.trim() || null,
      site: place.value(),
    };
  }

  function stopWith(words) {
    Object.assign(error, { hidden: false, textContent: words }).scrollIntoView({ block: "center" });
  }

  async function submit() {
    const jpegs = await photos.value();
    if (!form.isConnected || !dialog.open) return; // cancelled while they were being shrunk
    const { arrived, note: typed, site, ...outcome } = filledIn();
    const isNew = ([key, value]) => value !== (said[key] ?? null);
    const remarks = Object.fromEntries(Object.entries({ arrived, note: typed, site }).filter(isNew));
    const hasRemarks = Object.keys(remarks).length > 0;
    const missing = choice || hasRemarks || jpegs.length ? lacking({ ...outcome, arrived }) : "need_status";
    if (missing) return stopWith(say(missing));
    if (outcome.minutes_left > Math.max(PLAUSIBLE_MINUTES_LEFT, 2 * stop.minutes) && outcome.minutes_left !== doubted) {
      doubted = outcome.minutes_left;
      return stopWith(say("many_hours", { time: duration(doubted) }));
    }
    const photoIds = await Promise.all(jpegs.map(keepPhoto)); // first, so that no report is queued without its photos
    if (choice) queue({ ...about, ...outcome, ...remarks });
    else if (hasRemarks) queue({ ...about, kind: "remarks", ...remarks });
    for (const id of photoIds) queue({ ...about, kind: "photo" }, id);
    dialog.close();
    queued();
  }

  function onsubmit(event) {
    event.preventDefault();
    if (!dialog.open || send.disabled) return;
    send.disabled = true;
    submit().finally(() => (send.disabled = false));
  }

  const option = (value) => h("label.choice", null, h("input", { type: "radio", name: "status", onchange: () => choose(value) }), say(value));
  const form = h(
    "form",
    { onsubmit, noValidate: true },
    h("div", null, h("h2", { id: "report-title", tabIndex: -1, autofocus: true }, stop.work), h("p.quiet", null, dayTitle(day.date, "long"))),
    day.date > today() && !isUnderWay(day) && h("p.note.warn", null, say("early")),
    ["done", "partly", "not_done", "goes_on" in stop && "whole_job"].filter(Boolean).map(option),
    [meaning, left.element, reason.element, times.element],
    h("details", null, h("summary", null, say("more")), h("div.more", null, labelled("note", note), photos.element, place.element)),
    error,
    h("div.actions", null, h("button", { type: "button", onclick: () => dialog.close() }, say("cancel")), send),
  );
  choose("");
  fill(dialog, form);
  dialog.addEventListener("close", place.close, { once: true });
  dialog.showModal();
}
