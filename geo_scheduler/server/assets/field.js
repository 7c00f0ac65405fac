// The field page: what is around the day or the week, and when it is drawn and brought up to date.
import { footer } from "./footer.js";
import { keepPage, renewPage } from "./keep.js";
import { showMap } from "./map.js";
import { dayAtWork, nextWorkingDay } from "./opening.js";
import { clearMarks, entries, forget, queue, waiting, wordOn } from "./outbox.js";
import { isUnderWay } from "./real_times.js";
import { workOf } from "./stop.js";
import { isSaving, keepAgenda, state } from "./storage.js";
import { exchange } from "./store.js";
import { dayOf, dayStops, daySummary, hasChanges, weekDays, weekSummary } from "./views.js";
import { age, clock, codes, dayName, dayTitle, fill, h, joined, language, locale, momentName, plusDays, say, setLanguage, settings, today } from "./words.js";

const TICK_MS = 15_000; // how often waiting reports are tried again
const FRESH_MS = 120_000; // how often an open page asks for a new schedule
const HOLD_MS = 600_000;
const part = (id) => document.getElementById(id);

// The report that ends a day must not make the page turn to the next under the lead's finger.
let held = { date: "", until: 0 };

// The address holds the view, so that Back works: nothing, #today, #next, #week, #day/DATE or #week/DATE.
function view() {
  const [, kind, date] = location.hash.match(/^#(today|next|week|day)(?:\/(\d{4}-\d\d-\d\d))?$/) ?? [];
  const week = kind === "week";
  if (Date.parse(date)) return { week, date };
  if (kind === "today") return { week, date: today() };
  if (kind === "next") return { week, date: nextWorkingDay() };
  return { week, date: Date.now() < held.until ? held.date : (dayAtWork() ?? nextWorkingDay()) };
}

function header() {
  const { team, base, project, colour, ink } = state.agenda ?? {};
  const other = codes[(codes.indexOf(language) + 1) % codes.length];
  document.title = team ?? "geo-scheduler";
  document.documentElement.lang = locale();
  document.body.style.setProperty("--team", colour ?? "");
  document.body.style.setProperty("--on-team", ink ?? "");
  const onclick = () => (setLanguage(other), draw());
  return [
    h("div", null, h("h1", null, document.title), h("p", null, [base?.name, project].filter(Boolean).join(" · "))),
    h("button", { onclick, lang: other.slice(0, 2) }, settings.languages[other].split(" ")[0]),
  ];
}

function tabs({ week, date }) {
  const next = nextWorkingDay();
  const tab = (href, title, caption, current) =>
    h("a", { href, "aria-current": current ? "page" : "false" }, h("b", null, title), caption && h("span", null, caption));
  return [
    tab("#today", say("today"), dayTitle(today()), !week && date === today()),
    next > today() && tab("#next", say(next === plusDays(today(), 1) ? "tomorrow" : "next"), dayTitle(next), !week && date === next),
    tab("#week", say("week"), "", week),
  ];
}

function freshness() {
  const stale = state.connection === "offline" || Date.now() - state.checked > 10 * FRESH_MS;
  const published = state.agenda.published_at && say("published", { when: momentName(Date.parse(state.agenda.published_at)) });
  const checked = say(state.connection === "offline" ? "offline" : "checked", { when: age(state.checked) });
  const words = h("p", null, h("b", null, checked), " ", h("span", null, published));
  return h(stale ? "div.fresh.note.warn" : "div.fresh", null, words, h("button", { onclick: update }, say("refresh")));
}

function status() {
  if (!state.agenda) {
    const key = { trying: "loading", gone: "gone" }[state.connection] ?? "never_loaded";
    return h(key === "loading" ? "p.note" : "p.note.warn", null, say(key));
  }
  const { days, last_day: last } = state.agenda;
  const unsent = waiting().length;
  const changed = days?.filter((day) => day.date >= today() && hasChanges(day)) ?? [];
  return [
    days && emergencies(days),
    freshness(),
    state.connection === "offline" && limitsOutOfRange(),
    !isSaving() && h("p.note.bad", null, say("no_storage")),
    unsent && h("p.note.warn", null, say("queued", { count: unsent })),
    entries().map((entry) => entry.refused && refusal(entry)),
    !days && h("p.note", null, say("unpublished")),
    days && last < today() && h("p.note.bad", null, say("ended", { day: dayName(last, "long") })),
    changed.length && changes(changed),
  ];
}

function limitsOutOfRange() {
  const limits = [state.agenda.on_wifi && say("no_news_wifi"), !isSecureContext && say("no_reload")].filter(Boolean);
  return limits.length && h("p.quiet.small.limits", null, limits.join(" "));
}

// Whatever is on the screen, an emergency is at the top of it until it has been reported on.
function emergencies(days) {
  const banner = (day, stop) => {
    const when = joined(day.date !== today() && dayName(day.date), stop.start !== null && clock(stop.start)) || say("today");
    const onclick = () => setTimeout(() => document.querySelector(".stop.urgent")?.scrollIntoView({ block: "center" }), 100);
    return h("a.button.alarm", { href: `#day/${day.date}`, onclick }, say("emergency_at", { work: stop.work, when }));
  };
  const isOpen = (day, stop) => workOf(stop).emergency && !stop.resumed && !wordOn(day.date, stop).report;
  const ahead = days.filter((day) => day.date >= today() || isUnderWay(day));
  return ahead.map((day) => day.stops.filter((stop) => isOpen(day, stop)).map((stop) => banner(day, stop)));
}

function refusal(report) {
  const words = say("refused", { work: report.work ?? say("seen"), reason: report.refused[language] });
  return h("div.fresh.note.bad", null, h("p", null, words), h("button", { onclick: () => (forget(report), draw()) }, say("dismiss")));
}

function changes(days) {
  const links = days.map((day) => h("a.button", { href: `#day/${day.date}` }, dayTitle(day.date)));
  return h("div.note.change.changes", null, h("b", null, say("changed_days")), h("div", null, links), h("button.primary", { onclick: markSeen }, say("seen")));
}

function markSeen() {
  queue({ kind: "seen", publication: state.agenda.publication });
  clearMarks();
  keepAgenda();
  draw();
  update();
}

// A part is replaced only if it reads differently, so that a finger or a screen reader is not disturbed.
function put(id, ...children) {
  const draft = h("div", null, children);
  const mark = draft.innerHTML + (id === "list" ? `${state.tag} ${state.agenda?.days && view().date}` : "");
  if (part(id).mark !== mark) fill(Object.assign(part(id), { mark }), [...draft.childNodes]);
}

function draw() {
  const shown = state.agenda?.days ? view() : null;
  const day = shown && !shown.week && dayOf(shown.date);
  const queued = () => {
    if (!location.hash) held = { date: shown.date, until: Date.now() + HOLD_MS };
    draw();
    update();
  };
  put("top", header());
  put("status", status());
  put("tabs", shown && tabs(shown));
  put("summary", shown && (shown.week ? weekSummary : daySummary)(shown.date));
  put("list", shown && (shown.week ? weekDays(shown.date) : dayStops(shown.date, queued)));
  put("links", shown && footer(shown));
  showMap(day ? day.stops.map(workOf) : [], (n) => document.querySelectorAll(".stop")[n].scrollIntoView({ behavior: "smooth", block: "center" }));
}

async function update() {
  await exchange(draw);
  if (state.connection === "online") renewPage();
}

function tick() {
  if (document.hidden) return;
  draw();
  const due = state.connection === "offline" || Date.now() - state.checked > FRESH_MS || waiting().length;
  if (due && state.connection !== "gone") update();
}

addEventListener("hashchange", () => (draw(), scrollTo(0, 0)));
addEventListener("online", update);
addEventListener("storage", draw);
document.addEventListener("visibilitychange", () => document.hidden || (draw(), update()));
setInterval(tick, TICK_MS);
draw();
update();
keepPage();
