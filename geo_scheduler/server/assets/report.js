// The form on which a lead says how a stop went.
import { queue, state } from "./store.js";
import { dayTitle, fill, h, say, today } from "./words.js";

const REASONS = ["rain", "no_materials", "no_access", "emergency"];
const MOST_MINUTES = 200 * 60;
const dialog = document.getElementById("report");

/** Read `2`, `1.5`, `1,5`, `1:30` or `1h30` as minutes; anything else is NaN. */
function minutesOf(typed) {
  const text = typed.toLowerCase().replace(/\s/g, "");
  const parts = text.match(/^(\d+)[:h]([0-5]\d)$/);
  if (parts) return parts[1] * 60 + Number(parts[2]);
  return /^\d*[.,]?\d{1,2}h?$/.test(text) ? Math.round(parseFloat(text.replace(",", ".")) * 60) : NaN;
}

function hoursField() {
  const input = h("input", { id: "hours", inputMode: "decimal", autocomplete: "off", placeholder: "1:30" });
  const step = (sign, by) => {
    const onclick = () => {
      const minutes = Math.max(30, (minutesOf(input.value) || 0) + by);
      input.value = `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
    };
    return h("button", { type: "button", onclick }, `${sign}30 min`);
  };
  const label = h("label", { htmlFor: "hours" }, say("hours_left"));
  return [input, h("div.field", { hidden: true }, label, h("div.stepper", null, step("−", -30), input, step("+", 30)))];
}

function reasonField() {
  const input = h("textarea", { id: "reason", rows: 2, maxLength: 500 });
  const usual = REASONS.map((key) => h("button", { type: "button", onclick: () => (input.value = say(key)) }, say(key)));
  const label = h("label", { htmlFor: "reason" }, say("reason"));
  return [input, h("div.field", { hidden: true }, label, h("div.usual", null, usual), input)];
}

export function askReport(date, stop, queued) {
  const about = { publication: state.agenda.publication, date, work: stop.work, phase: stop.phase };
  const [[hours, hoursBox], [reason, reasonBox]] = [hoursField(), reasonField()];
  const error = h("p.note.bad", { hidden: true, role: "alert" });
  let status = "";

  const choice = (value) => {
    const onchange = () => {
      status = value;
      [hoursBox.hidden, reasonBox.hidden, error.hidden] = [value !== "partly", value === "done", true];
    };
    return h("label.choice", null, h("input", { type: "radio", name: "status", onchange }), say(value));
  };

  const onsubmit = (event) => {
    event.preventDefault();
    if (!dialog.open) return;
    const minutes = status === "partly" ? minutesOf(hours.value) : 0;
    const why = status === "done" ? "" : reason.value.trim();
    const missing =
      (!status && "need_status") ||
      (status === "partly" && !(minutes > 0 && minutes <= MOST_MINUTES) && "need_hours") ||
      (status === "not_done" && !why && "need_reason");
    if (missing) return Object.assign(error, { hidden: false, textContent: say(missing) });
    queue({ ...about, status, minutes_left: minutes, reason: why });
    dialog.close();
    queued();
  };

  const cancel = h("button", { type: "button", onclick: () => dialog.close() }, say("cancel"));
  const form = h(
    "form",
    { onsubmit },
    h("div", null, h("h2", { tabIndex: -1, autofocus: true }, stop.work), h("p.quiet", null, dayTitle(date, "long"))),
    date > today() && h("p.note.warn", null, say("early")),
    ["done", "partly", "not_done"].map(choice),
    [hoursBox, reasonBox, error],
    h("div.actions", null, cancel, h("button.primary", null, say("send"))),
  );
  fill(dialog, form);
  dialog.showModal();
}
