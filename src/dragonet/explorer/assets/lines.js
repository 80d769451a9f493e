// The current source line. Whatever came from it has its number as `data-line`, and is lit.
// The reader points at a line, or holds one by a click or a key; a held line wins.

import { fill, html, markOnly } from "./dom.js";
import { isShortcut } from "./keys.js";
import { reveal } from "./scrolling.js";

const DWELL_MILLISECONDS = 200; // so that panes do not scroll while the pointer only passes
const DIRECTIONS = { ArrowUp: -1, ArrowDown: 1 };

/** What comes from several lines has all their numbers, and answers to the first. */
const lineOf = (element) => (element ? parseInt(element.dataset.line) : 0);

export class CurrentLine {
  #main = document.querySelector("main");
  #views = new Map(); // by the element that holds each
  #pointed = 0;
  #held = 0;
  #heldRow = null;
  #dwell;
  status = html("span.faint.hint", { role: "status" });

  constructor() {
    this.#main.addEventListener("pointerover", (event) => this.#point(event.target));
    this.#main.addEventListener("pointerleave", () => this.#point(this.#main));
    this.#main.addEventListener("click", (event) => this.#click(event.target));
    document.addEventListener("keydown", (event) => isShortcut(event) && this.#press(event));
    const observer = new MutationObserver(() => this.#light());
    observer.observe(this.#main, { childList: true, subtree: true });
    this.hold(0);
  }

  /** From now on the view follows the line. It may have `seek(line)`, to turn to it first. */
  attach(slot, view) {
    this.#views.set(slot, view);
    if (this.#held) this.#show(this.#held, [slot]);
  }

  /** 0 lets go. The pane of `origin` stays as it is. */
  hold(line, origin) {
    this.#held = line;
    const hint = line ? `Line ${line} is held; Esc lets go` : "Point at a line; click to hold it";
    fill(this.status, hint);
    this.#show(line, this.#others(origin));
  }

  #others(origin) {
    return [...this.#views.keys()].filter((slot) => !slot.hidden && !slot.contains(origin ?? null));
  }

  #light() {
    const line = this.#held || this.#pointed;
    markOnly(this.#main, "lit", this.#main.querySelectorAll(`[data-line~="${line}"]`));
  }

  #show(line, slots) {
    if (line) for (const slot of slots) this.#views.get(slot).seek?.(line);
    this.#light();
    for (const slot of slots) {
      reveal([...slot.querySelectorAll(".lit")].filter((each) => !each.closest("[hidden]")));
    }
  }

  #point(target) {
    const line = lineOf(target.closest("[data-line]"));
    if (line === this.#pointed) return;
    this.#pointed = line;
    this.#light();
    clearTimeout(this.#dwell);
    if (!line || !target.closest("#source-view")) return;
    const follow = () => this.#held || this.#show(line, this.#others(target));
    this.#dwell = setTimeout(follow, DWELL_MILLISECONDS);
  }

  #click(target) {
    const row = target.closest("[data-line]");
    if (!row) return;
    const line = lineOf(row);
    this.#heldRow = row;
    this.hold(line === this.#held ? 0 : line, row);
  }

  #press(event) {
    if (event.key === "Escape") this.hold(0);
    if (!(event.key in DIRECTIONS)) return;
    const region =
      event.target.closest(".scroll") ?? this.#main.querySelector(".slot:not([hidden]) .scroll");
    const rows = [...(region?.querySelectorAll(":is(.row, tr)[data-line]") ?? [])];
    if (rows.length === 0 || region.querySelector(".walker")) return;
    event.preventDefault();
    const next = this.#nextRow(DIRECTIONS[event.key] > 0 ? rows : rows.reverse());
    if (!next) return;
    this.#click(next);
    reveal(next);
  }

  /** The first row of another line, after the one that is held. */
  #nextRow(rows) {
    const isHeld = (row) => lineOf(row) === this.#held;
    const hasCursor = rows.includes(this.#heldRow) && isHeld(this.#heldRow);
    const cursor = hasCursor ? rows.indexOf(this.#heldRow) : rows.findIndex(isHeld);
    return rows.slice(cursor + 1).find((row) => !isHeld(row));
  }
}
