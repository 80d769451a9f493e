// A drawing by Graphviz, which fits its pane while it can still be read, and zooms and pans.

import { iconButton } from "./controls.js";
import { clamp, html, parseGraph } from "./dom.js";
import { scroller } from "./scrolling.js";

const SMALLEST_SCALE = 0.02;
const READABLE_SCALE = 0.95;
const LARGEST_FITTED_SCALE = 1.7;
const LARGEST_SCALE = 6;
const ZOOM_FACTOR = 1.25;
const WHOLE = "whole"; // a zoom that shows all of it, however small
const PADDING = 24; // pixels around the drawing, as graph.css has them

export class Drawing {
  #parts = new Map();
  #canvas;
  #scale = 1;
  #settings;

  /** `settings` remembers the reader's zoom, for the drawings that take this one's place. */
  constructor(text, label, settings = {}) {
    this.#settings = settings;
    this.svg = parseGraph(text, label);
    for (const part of this.svg.querySelectorAll("[data-name]")) {
      this.#parts.set(part.dataset.name, [...this.parts(part.dataset.name), part]);
    }
    this.#canvas = scroller(label, this.svg);
    this.#canvas.classList.add("canvas");
    this.#canvas.addEventListener("pointermove", (event) => this.#drag(event));
    const zooming = html(
      "div.joined",
      iconButton("smaller", "Zoom out (-)", () => this.#zoom(this.#scale / ZOOM_FACTOR), "-"),
      iconButton("fit", "Fit (f)", () => this.#zoom(WHOLE), "f"),
      iconButton("larger", "Zoom in (+)", () => this.#zoom(this.#scale * ZOOM_FACTOR), "+"),
    );
    this.body = html("div.drawing", this.#canvas, zooming);
    this.#resize(1);
    new ResizeObserver(() => this.fit()).observe(this.#canvas, { box: "border-box" });
  }

  /** The node of this name, or the edges that Graphviz calls `tail->head` or `one--other`. */
  parts(name) {
    return this.#parts.get(String(name)) ?? [];
  }

  /** Gives it the size that suits its pane, or that the reader chose. */
  fit() {
    const { zoom } = this.#settings;
    if (zoom === WHOLE) this.#resize(this.#fittingScale());
    else this.#resize(zoom ?? Math.max(READABLE_SCALE, this.#fittingScale()));
  }

  #fittingScale() {
    const { width, height } = this.svg.viewBox.baseVal;
    const across = (this.#canvas.offsetWidth - PADDING) / width;
    const down = (this.#canvas.offsetHeight - PADDING) / height;
    return clamp(Math.min(across, down), SMALLEST_SCALE, LARGEST_FITTED_SCALE);
  }

  /** Keeps the middle of the view in its place. */
  #zoom(zoom) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#canvas;
    const before = this.#scale;
    this.#settings.zoom = zoom === WHOLE ? zoom : clamp(zoom, SMALLEST_SCALE, LARGEST_SCALE);
    this.fit();
    const moved = (start, size) => ((start + size / 2) * this.#scale) / before - size / 2;
    this.#canvas.scrollTo(moved(scrollLeft, clientWidth), moved(scrollTop, clientHeight));
  }

  #resize(scale) {
    const { width, height } = this.svg.viewBox.baseVal;
    this.#scale = scale;
    this.svg.setAttribute("width", Math.floor(width * scale));
    this.svg.setAttribute("height", Math.floor(height * scale));
  }

  #drag(event) {
    const isDragged = event.buttons === 1 && event.pointerType === "mouse";
    if (isDragged) this.#canvas.scrollBy(-event.movementX, -event.movementY);
  }
}
