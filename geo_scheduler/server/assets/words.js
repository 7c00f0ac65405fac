// Words, dates and times in the reader's language, and elements made so that users' text stays text.
import { read, state, write } from "./storage.js";

export const settings = JSON.parse(document.getElementById("settings").textContent);
export const codes = Object.keys(settings.languages);
export const DAY_MINUTES = 1440;
const DAY_MS = 86_400_000;

const wanted = [read("language"), new URLSearchParams(location.search).get("lang"), ...navigator.languages];
export let language = wanted.map((asked) => codes.find((code) => asked?.startsWith(code.slice(0, 2)))).find(Boolean) ?? "en";

export function setLanguage(code) {
  write("language", (language = code));
}

export const locale = () => (language === "en" ? "en-GB" : language.replace("_", "-"));

export function say(key, values = {}) {
  const words = settings.words[language];
  const template = (state.agenda?.on_wifi && words[`${key}_wifi`]) || words[key];
  return template.replace(/{(\w+)}/g, (_, name) => values[name]).replace(/\.\.$/, "."); // a month may end in a stop
}

export const inEveryLanguage = (key) => Object.fromEntries(codes.map((code) => [code, settings.words[code][key]]));

export const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** Make an element from `tag.class.class`. Children that are strings become text; empty ones are left out. */
export function h(name, properties, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(properties ?? {})) {
    if (key.includes("-") || key === "role") element.setAttribute(key, value);
    else element[key] = value;
  }
  fill(element, children);
  return element;
}

export const fill = (element, ...children) => element.replaceChildren(...children.flat(Infinity).filter(Boolean));

// A date is its ISO text. It is handled as midnight in UTC, so that the device's own zone plays no part.
export const plusDays = (date, days) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

export const mondayOf = (date) => plusDays(date, -((new Date(date).getUTCDay() + 6) % 7));

export function dayName(date, style = "short") {
  const year = date.slice(0, 4) !== today().slice(0, 4) && style === "long" ? "numeric" : undefined;
  return new Date(date).toLocaleDateString(locale(), { weekday: style, day: "numeric", month: style, year, timeZone: "UTC" });
}

export const dayTitle = (date, style) => dayName(date, style).replace(/^./, (first) => first.toUpperCase());

export const weekTitle = (monday) =>
  new Intl.DateTimeFormat(locale(), { day: "numeric", month: "short", timeZone: "UTC" }).formatRange(new Date(monday), new Date(plusDays(monday, 6)));

/** Return a moment as `2001-02-05 07:30` on the base's clock; with no zone that this device knows, on the server's. */
function atBase(moment) {
  const { timezone, utc_offset: offset = "+0000" } = state.agenda ?? {};
  try {
    if (timezone) return new Date(moment).toLocaleString("sv-SE", { timeZone: timezone }).slice(0, 16);
  } catch {
    // the offset below serves
  }
  const minutes = Number(offset[0] + 1) * (offset.slice(1, 3) * 60 + Number(offset.slice(3, 5)));
  return new Date(moment + minutes * 60_000).toISOString().replace("T", " ").slice(0, 16);
}

export const today = () => atBase(Date.now()).slice(0, 10);

/** Return the base's time now, in minutes after a date's midnight. */
export const minuteNow = (date) => (Date.parse(`${atBase(Date.now()).replace(" ", "T")}Z`) - Date.parse(date)) / 60_000;

export const momentName = (moment) => `${dayName(atBase(moment).slice(0, 10))}, ${atBase(moment).slice(11)}`;

export function age(moment) {
  const minutes = Math.floor((Date.now() - moment) / 60_000);
  if (minutes < 1) return say("just_now");
  const [size, unit] = minutes < 60 ? [1, "minute"] : minutes < 48 * 60 ? [60, "hour"] : [24 * 60, "day"];
  return new Intl.RelativeTimeFormat(locale()).format(-Math.floor(minutes / size), unit);
}

const two = (number) => String(number).padStart(2, "0");

export function timeOfDay(minute) {
  const within = ((minute % DAY_MINUTES) + DAY_MINUTES) % DAY_MINUTES;
  return `${two(Math.floor(within / 60))}:${two(within % 60)}`;
}

export function clock(minute) {
  const time = timeOfDay(minute);
  return minute >= 0 && minute < DAY_MINUTES ? time : say(minute < 0 ? "day_before" : "next_day", { time });
}

export const between = (key, [first, last]) => say(key, { first: clock(first), last: clock(last) });

export function duration(minutes) {
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  return !hours ? `${rest} min` : rest ? `${hours} h ${two(rest)}` : `${hours} h`;
}

export const timesOf = (stop) => (stop.start === null ? "" : `${clock(stop.start)}–${clock(stop.end)}`);
