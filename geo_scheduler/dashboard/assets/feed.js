// Hands one day to the route board. It travels apart from the board, so that the roads are sent and drawn only once.
export default function ({ data }) {
  const text = JSON.stringify(data);
  if (text === JSON.stringify(window.daySheet)) return;
  window.daySheet = data;
  if (window.routeBoard?.frameElement) window.routeBoard.showSheet(data.sheet, data);
}
