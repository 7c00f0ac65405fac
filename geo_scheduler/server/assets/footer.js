// The foot of the page: its other forms, and what must be said of a page that came without HTTPS.
import { state } from "./storage.js";
import { h, language, say } from "./words.js";

const linkButton = (key, href, more) => h("a.button", { href, ...more }, say(key));

// Android's calendar cannot subscribe by itself. Google's can, but only to an address that the internet reaches.
function calendars() {
  const path = `calendar.ics?lang=${language}`;
  const feed = `webcal://${location.host}${location.pathname}${path}`;
  const isPublic = location.protocol === "https:";
  const google = `https://calendar.google.com/calendar/r?cid=${encodeURIComponent(feed)}`;
  const choices = [
    linkButton("calendar_file", path, { download: "stops.ics" }),
    linkButton("calendar_apple", feed),
    isPublic && linkButton("calendar_google", google, { target: "_blank", rel: "noreferrer" }),
  ];
  const caveats = h("p.quiet.small", null, say("calendar_once"), isPublic && ` ${say("calendar_shared")}`);
  return h("details", null, h("summary", null, say("calendar")), h("div.more", null, choices, caveats));
}

/** What only the server can make is not offered while it is out of reach. */
export function footer({ week, date }) {
  const { days } = state.agenda;
  const day = days.find((one) => one.date >= date)?.date ?? days[days.length - 1].date;
  const query = `?day=${day}&lang=${language}`;
  const forms = [!week && day === date && linkButton("sheet", `sheet${query}`), linkButton("week_file", `week.pdf${query}`, { download: "" }), calendars()];
  return [state.connection === "online" && forms, !isSecureContext && h("p.quiet.small", null, say("not_private"))];
}
