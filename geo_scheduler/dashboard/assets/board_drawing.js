// Draws the board from the data of cards.py. Users' words only ever become text nodes.

function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("aria-") || name === "role") node.setAttribute(name, value);
    else node[name] = value;
  }
  node.append(...children.filter(Boolean));
  return node;
}

function chips(marks) {
  const drawn = marks.map(([tone, words, title = ""]) => element("span", { className: `chip ${tone}`, title }, words));
  return drawn.length ? element("div", { className: "chips" }, ...drawn) : null;
}

function drawCard(card, words) {
  const handle = { className: "handle", type: "button", "aria-label": `${words.handle}: ${card.work} ${card.time}` };
  const node = element(
    "li",
    { className: "card", card, title: [card.time, card.what, card.where].filter(Boolean).join("\n") },
    element(
      "div",
      { className: "head" },
      element("a", { href: card.href, draggable: false }, card.work),
      element("span", { className: "time" }, card.time),
    ),
    card.what && element("div", { className: "what" }, card.what),
    card.where && element("div", { className: "where" }, card.where),
    chips([...(card.change ? [["changed", card.change]] : []), ...card.marks]),
    card.id && element("button", handle),
  );
  node.classList.toggle("movable", Boolean(card.id));
  node.classList.toggle("outage", Boolean(card.isOutage));
  node.classList.toggle("changed", Boolean(card.change));
  return node;
}

function drawGone(gone) {
  return element("li", { className: "gone" }, element("s", {}, gone.work), ` ${gone.words}`);
}

function drawCell(cell, row, column, words) {
  const load = element("div", { className: "load" }, cell.hours);
  load.style.setProperty("--share", cell.share);
  const cards = [...cell.cards.map((card) => drawCard(card, words)), ...cell.gone.map(drawGone)];
  const node = element("td", { row, column }, load, cards.length ? element("ul", {}, ...cards) : null, chips(cell.notes));
  node.classList.toggle("off", cell.isOff);
  node.classList.toggle("begun", cell.hasBegun);
  return node;
}

function drawTable({ days, teams, words }) {
  const headings = days.map((day) =>
    element("th", { scope: "col", className: day.isToday ? "today" : "" }, day.name, day.isToday && ` · ${words.today}`),
  );
  const rows = teams.map((team, row) => {
    const name = element("th", { scope: "row" }, team.name, team.base && element("small", {}, team.base));
    name.style.borderLeftColor = team.colour;
    return element("tr", {}, name, ...team.cells.map((cell, column) => drawCell(cell, row, column, words)));
  });
  const zoom = element("button", { type: "button", className: "zoom" });
  const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, zoom), ...headings));
  const table = element("table", { "aria-label": words.board }, head, element("tbody", {}, ...rows));
  table.style.setProperty("--days", days.length);
  return table;
}

function drawTray({ tray, words }) {
  const groups = tray.flatMap((group) => [
    element("h3", { className: group.tone }, group.title),
    element("ul", {}, ...group.cards.map((card) => drawCard(card, words))),
    group.more && element("p", {}, group.more),
  ]);
  return [element("h2", {}, words.tray), ...(groups.length ? groups : [element("p", {}, words.emptyTray)])].filter(Boolean);
}
