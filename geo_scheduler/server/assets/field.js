// The field page: what is around the day or the week, and when it is drawn and brought up to date.
import { showMap } from "./map.js";
import { askReport } from "./report.js";
import { exchange, forget, isSaving, reports, state } from "./store.js";
import { dayOf, dayStops, daySummary, hasChanges, weekDays, weekSummary, workOf } from "./views.js";
import { age, codes, dayName, dayTitle, fill, h, language, locale, momentName, plusDays, say, setLanguage, settings, today } from "./words.js";

const TICK_MS = 15_000; // how often waiting reports are tried again
const FRESH_MS = 120_000; // how often an open page asks for a new schedule
const part = (id) => document.getElementById(id);

/** Return the first day after today on which the team is out or on duty; if none is left, the last that was. */
function nextWorkingDay() {
  const { days } = state.agenda;
  const working = days.filter((day) => day.stops.length || day.duty === "working");
  return (working.find((day) => day.date > today()) ?? working.pop() ?? days[days.length - 1]).date;
}

// The address holds the view, so that Back works: nothing, #today, #week, #day/DATE or #week/DATE.
function view() {
  const [, kind, date] = location.hash.match(/^#(today|week|day)(?:\/(\d{4}-\d\d-\d\d))?$/) ?? [];
  return { week: kind === "week", date: Date.parse(date) ? date : kind === "today" ? today() : nextWorkingDay() };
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
    next > today() && tab("#", say(next === plusDays(today(), 1) ? "tomorrow" : "next"), dayTitle(next), !week && date === next),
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
  const waiting = reports().filter((report) => !report.refused).length;
  const changed = days?.filter((day) => day.date >= today() && hasChanges(day)) ?? [];
  return [
    freshness(),
    !isSaving() && h("p.note.bad", null, say("no_storage")),
    waiting && h("p.note.warn", null, say("queued", { count: waiting })),
    reports().map((report) => report.refused && refusal(report)),
    !days && h("p.note", null, say("unpublished")),
    days && last < today() && h("p.note.bad", null, say("ended", { day: dayName(last, "long") })),
    changed.length && changes(changed),
  ];
}

function refusal(report) {
  const words = say("refused", { work: report.work, reason: report.refused[language] });
  return h("div.fresh.note.bad", null, h("p", null, words), h("button", { onclick: () => (forget(report), draw()) }, say("dismiss")));
}

function changes(days) {
  const links = days.map((day) => h("a.button", { href: `#day/${day.date}` }, dayTitle(day.date)));
  return h("div.note.change.changes", null, h("b", null, say("changed_days")), h("div", null, links));
}

function links({ week, date }) {
  const feed = `webcal://${location.host}${location.pathname}calendar.ics?lang=${language}`;
  return [
    !week && dayOf(date) && h("a.button", { href: `sheet?day=${date}&lang=${language}` }, say("sheet")),
    h("a.button", { href: feed }, say("calendar")),
  ];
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
  const onReport = (stop) => askReport(shown.date, stop, () => (draw(), update()));
  put("top", header());
  put("status", status());
  put("tabs", shown && tabs(shown));
  put("summary", shown && (shown.week ? weekSummary : daySummary)(shown.date));
  put("list", shown && (shown.week ? weekDays(shown.date) : dayStops(shown.date, onReport)));
  put("links", shown && links(shown));
  showMap(day ? day.stops.map(workOf) : [], (n) => document.querySelectorAll(".stop")[n].scrollIntoView({ behavior: "smooth", block: "center" }));
}

let renewed = false;

async function update() {
  await exchange(draw);
  if (state.connection === "online" && state.agenda.version !== settings.version && !renewed) {
    renewed = true; // geo-scheduler was upgraded: the next opening gets the new page
    fetch("./", { cache: "reload" }).catch(() => {});
    navigator.serviceWorker?.getRegistration().then((worker) => worker?.update()).catch(() => {});
  }
}

function tick() {
  if (document.hidden) return;
  draw();
  const due = state.connection === "offline" || Date.now() - state.checked > FRESH_MS || reports().some((report) => !report.refused);
  if (due && state.connection !== "gone") update();
}

addEventListener("hashchange", () => (draw(), scrollTo(0, 0)));
addEventListener("online", update);
addEventListener("storage", draw);
document.addEventListener("visibilitychange", () => document.hidden || (draw(), update()));
setInterval(tick, TICK_MS);
draw();
update();
navigator.serviceWorker?.register("worker.js").catch(() => {});
