// Carries the board's questions to the dashboard, and the answers back. It draws nothing.
export default function ({ data, setTriggerValue }) {
  window.boardLine = { send: setTriggerValue, answer: data };
  window.dispatchEvent(new CustomEvent("board-answer", { detail: data }));
}
