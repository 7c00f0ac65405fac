// Holding and moving a card, by mouse, finger, keyboard or menu. It follows board_drawing.js in one module.

const DRAG_BEGINS = 6; // pixels
const LONG_PRESS = 350; // milliseconds after which a finger holds a card, and no longer scrolls
const EDGE = 48; // pixels from the board's edge at which a drag scrolls it
const BEST_LISTED = 6;
const BRIEF = "geo-scheduler-brief-cards";
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

class Board {
  constructor(root) {
    this.root = root;
    this.status = element("p", { className: "status", role: "status" });
    this.grid = element("div", { className: "grid", tabIndex: 0 });
    this.tray = element("aside", { className: "tray", tabIndex: 0 });
    this.menu = element("aside", { className: "menu", hidden: true });
    this.frame = element("div", { className: "board" }, this.grid, this.tray, this.menu, this.status);
    root.append(this.frame);
    this.frame.addEventListener("pointerdown", (event) => this.press(event));
    this.frame.addEventListener("click", (event) => this.click(event));
    this.frame.addEventListener("keydown", (event) => this.key(event));
    this.frame.addEventListener("focusin", (event) => this.explain(event.target.closest("td")));
    this.frame.addEventListener("pointerover", (event) => this.explain(event.target.closest("td")));
    this.frame.addEventListener("touchmove", (event) => this.drag?.ghost && event.preventDefault(), { passive: false });
    this.frame.addEventListener("contextmenu", (event) => this.drag && event.preventDefault());
    this.listen("board-answer", (event) => this.answered(event.detail));
    this.listen("pointermove", (event) => this.pointerMoved(event));
    this.listen("pointerup", (event) => this.pointerLifted(event));
    this.listen("pointercancel", () => this.drag && this.release());
    this.listen("keydown", (event) => event.key === "Escape" && this.held && this.release());
    this.listen("resize", () => this.fit());
    new ResizeObserver(() => this.fit()).observe(root.host.closest(".stVerticalBlock"));
  }

  // Listens to the window for as long as the board is on the page.
  listen(type, handle) {
    const listener = (event) => (this.frame.isConnected ? handle(event) : window.removeEventListener(type, listener));
    window.addEventListener(type, listener);
  }

  fit() {
    const top = Math.max(0, this.frame.getBoundingClientRect().top);
    this.frame.style.height = `${Math.max(380, window.innerHeight - top - 10)}px`;
  }

  show(data) {
    const before = this.data;
    this.data = data;
    if (before?.schedule !== data.schedule || before.view !== data.view) {
      const stillHeld = before?.schedule === data.schedule && this.held;
      this.grid.replaceChildren(drawTable(data));
      this.tray.replaceChildren(...drawTray(data));
      this.tray.setAttribute("aria-label", data.words.tray);
      this.zoom();
      this.release();
      if (stillHeld) this.hold(stillHeld, { withMenu: true }); // another week, for the same card
      this.focusMoved();
    }
    this.fit();
    const wanted = data.toHold && this.nodeOf(data.toHold);
    if (wanted) {
      wanted.scrollIntoView({ block: "center" });
      this.hold(wanted.card, { withMenu: true });
    }
  }

  // One line a card shows more teams at once. The browser remembers the choice.
  zoom() {
    const isBrief = localStorage.getItem(BRIEF) === "true";
    this.frame.classList.toggle("brief", isBrief);
    this.grid.querySelector(".zoom").textContent = isBrief ? this.data.words.larger : this.data.words.smaller;
  }

  nodeOf(id) {
    return [...this.frame.querySelectorAll(".card.movable")].find((node) => isSame(node.card.id, id));
  }

  cells() {
    return this.grid.querySelectorAll("td");
  }

  say(words, isRefusal = false) {
    this.status.textContent = words;
    this.status.classList.toggle("refusal", isRefusal);
  }

  send(name, value) {
    if (!window.boardLine) return setTimeout(() => this.send(name, value), 50);
    window.boardLine.send(name, { ...value, asked: Date.now() });
  }

  // Holding

  hold(card, { withMenu }) {
    this.release();
    this.held = card;
    this.nodeOf(card.id)?.classList.add("held");
    this.say(this.data.words.looking);
    if (withMenu) this.openMenu();
    this.send("hold", { card: card.id });
  }

  release() {
    const hadMenu = !this.menu.hidden;
    const node = this.held && this.nodeOf(this.held.id);
    this.endDrag();
    this.held = this.places = this.awaited = null;
    node?.classList.remove("held");
    this.grid.querySelectorAll(".place").forEach((place) => place.remove());
    this.frame.classList.remove("holding", "busy");
    this.menu.hidden = true;
    this.tray.hidden = false;
    this.say(this.data.words.hint);
    if (hadMenu) node?.querySelector(".handle").focus({ preventScroll: true });
  }

  answered(answer) {
    if (this.awaited && answer.turn !== this.awaited.turn) this.release();
    if (answer.refusal) {
      this.release();
      this.say(answer.refusal, true);
    } else if (answer.places && this.held && !this.awaited && isSame(answer.card, this.held.id)) {
      if (answer.view === this.data.view) this.lightUp(answer.places);
    }
  }

  lightUp(places) {
    if (this.places) return;
    this.places = places;
    for (const cell of this.cells()) {
      const place = places[cell.row][cell.column];
      const properties = { className: `place ${place.kind}`, type: "button", tabIndex: -1, title: place.why };
      properties["aria-label"] = `${this.nameOf(cell)}. ${place.label}. ${place.why}`;
      cell.append(element("button", properties, element("span", {}, place.label)));
    }
    this.frame.classList.add("holding");
    this.say(this.data.words.choose);
    if (!this.menu.hidden) this.listBestPlaces();
  }

  nameOf(cell) {
    return `${this.data.teams[cell.row].name}, ${this.data.days[cell.column].name}`;
  }

  explain(cell) {
    const place = cell && !this.awaited && this.places?.[cell.row][cell.column];
    if (place) this.say(`${this.nameOf(cell)}: ${place.why || place.label}`);
  }

  drop(cell) {
    const place = this.places?.[cell.row][cell.column];
    const isHome = cell.contains(this.nodeOf(this.held.id) ?? null);
    if (isHome || place?.kind === "here") return this.release();
    if (place?.kind === "no") {
      if (this.menu.hidden) this.release();
      return this.say(`${this.nameOf(cell)}: ${place.why}`, true);
    }
    this.moved = { work: this.held.work, row: cell.row, column: cell.column, hadFocus: !this.menu.hidden };
    this.act({ team: this.data.teams[cell.row].name, day: this.data.days[cell.column].date });
  }

  act(what) {
    this.awaited = { turn: window.boardLine?.answer.turn };
    this.frame.classList.add("busy");
    this.say(this.data.words.saving);
    this.send("act", { card: this.held.id, ...what });
  }

  // Whoever moved a card by keyboard goes on from where it now is.
  focusMoved() {
    const moved = this.moved;
    this.moved = null;
    const cell = moved?.hadFocus && this.grid.querySelectorAll("tbody tr")[moved.row]?.cells[moved.column + 1];
    const node = cell && [...cell.querySelectorAll(".card.movable")].find((node) => node.card.work === moved.work);
    if (node) node.querySelector(".handle").focus();
  }

  // The menu

  openMenu() {
    const { held, data } = this;
    const button = (words, onclick) => element("button", { type: "button", onclick }, words);
    const isOnBoard = held.id.length > 1;
    this.best = element("div", { className: "best" });
    this.menu.replaceChildren(
      ...[
        element("h2", { tabIndex: -1 }, held.work),
        element("p", {}, held.what),
        this.best,
        element("a", { href: held.href }, data.words.open),
        isOnBoard && button(held.isPinned ? data.words.unpin : data.words.pin, () => this.act({ pinned: !held.isPinned })),
        button(data.words.cancel, () => this.release()),
      ].filter(Boolean),
    );
    this.menu.setAttribute("aria-label", data.words.handle);
    this.menu.hidden = false;
    this.tray.hidden = true;
    this.menu.firstChild.focus({ preventScroll: true });
  }

  listBestPlaces() {
    const placeOf = (cell) => this.places[cell.row][cell.column];
    const rank = (cell) => placeOf(cell).cost + (placeOf(cell).kind === "late" ? 1e6 : 0);
    const fitting = [...this.cells()].filter((cell) => "cost" in placeOf(cell)).sort((a, b) => rank(a) - rank(b));
    const buttons = fitting.slice(0, BEST_LISTED).map((cell) => {
      const properties = { type: "button", className: placeOf(cell).kind, onclick: () => this.drop(cell) };
      return element("button", properties, this.nameOf(cell), element("small", {}, placeOf(cell).label));
    });
    const words = this.data.words;
    this.best.append(element("h3", {}, words.best), ...(buttons.length ? buttons : [element("p", {}, words.noPlace)]));
  }

  click(event) {
    if (this.justDragged) return event.preventDefault();
    if (this.awaited) return;
    if (event.target.closest(".zoom")) {
      localStorage.setItem(BRIEF, !this.frame.classList.contains("brief"));
      this.zoom();
    } else if (event.target.closest(".place")) this.drop(event.target.closest("td"));
    else if (event.target.closest(".handle")) this.hold(event.target.closest(".card").card, { withMenu: true });
  }

  // The arrows go from the held card's own place to any other, and Enter puts it there.
  key(event) {
    if (!this.places || !(event.key in ARROWS)) return;
    event.preventDefault();
    const from = event.target.closest("td") ?? this.nodeOf(this.held.id)?.closest("td");
    const [down, across] = ARROWS[event.key];
    const [row, column] = from ? [from.row + down, from.column + across] : [0, 0];
    const cell = column >= 0 && this.grid.querySelectorAll("tbody tr")[row]?.cells[column + 1];
    if (cell) cell.querySelector(".place").focus();
  }

  // Dragging

  press(event) {
    const node = event.target.closest(".card.movable");
    if (!node || event.button || this.awaited) return;
    const mustWait = event.pointerType === "touch" && !event.target.closest(".handle");
    this.drag = { node, x: event.clientX, y: event.clientY, mustWait };
    if (mustWait) this.drag.timer = setTimeout(() => this.beginDrag(), LONG_PRESS);
  }

  beginDrag() {
    const { node, x, y } = this.drag;
    const ghost = node.cloneNode(true);
    ghost.classList.add("ghost");
    ghost.setAttribute("aria-hidden", "true");
    ghost.style.width = `${node.offsetWidth}px`;
    this.hold(node.card, { withMenu: false });
    this.drag = { node, x, y, ghost: element("ul", { className: "in-hand", inert: true }, ghost) };
    this.frame.append(this.drag.ghost);
    this.follow();
  }

  pointerMoved(event) {
    const drag = this.drag;
    if (!drag) return;
    if (!drag.ghost) {
      if (Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < DRAG_BEGINS) return;
      if (drag.mustWait) return this.endDrag(); // the finger is scrolling
      this.beginDrag();
    }
    Object.assign(this.drag, { x: event.clientX, y: event.clientY, hasMoved: true });
  }

  // Once a frame: keeps the card under the pointer, and scrolls the board from its edges.
  follow() {
    const drag = this.drag;
    if (!drag?.ghost) return;
    drag.ghost.style.translate = `${drag.x + 10}px ${drag.y + 10}px`;
    const box = this.grid.getBoundingClientRect();
    const pull = (at, low, high) => (at < low + EDGE ? -1 : at > high - EDGE ? 1 : 0) * 12;
    if (drag.hasMoved && drag.x < box.right) {
      this.grid.scrollBy(pull(drag.x, box.left + EDGE, box.right), pull(drag.y, box.top, box.bottom));
    }
    const cell = this.cellAt(drag.x, drag.y);
    if (cell !== drag.over) {
      drag.over?.classList.remove("over");
      cell?.classList.add("over");
      drag.over = cell;
    }
    this.explain(cell);
    requestAnimationFrame(() => this.follow());
  }

  cellAt(x, y) {
    return this.root.elementFromPoint(x, y)?.closest(".grid td");
  }

  pointerLifted(event) {
    const drag = this.drag;
    this.endDrag();
    if (!drag?.ghost) return;
    this.justDragged = true; // the click that follows must not open the card
    setTimeout(() => (this.justDragged = false), 50);
    const cell = this.cellAt(event.clientX, event.clientY);
    if (!drag.hasMoved) this.hold(drag.node.card, { withMenu: true });
    else if (cell) this.drop(cell);
    else this.release();
  }

  endDrag() {
    clearTimeout(this.drag?.timer);
    this.drag?.ghost?.remove();
    this.drag?.over?.classList.remove("over");
    this.drag = null;
  }
}

export default function ({ parentElement, data }) {
  if (!parentElement.board?.frame.isConnected) parentElement.board = new Board(parentElement);
  parentElement.board.show(data);
}
