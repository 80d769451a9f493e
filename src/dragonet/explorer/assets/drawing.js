// A drawing by Graphviz, which fits its pane while it can still be read, and zooms and pans.

import { iconButton } from "./controls.js";
import { clamp, html, parseSvg } from "./dom.js";
import { scroller } from "./scrolling.js";

const READABLE_SCALE = 0.95;
const LARGEST_FITTED_SCALE = 1.7;
const ZOOM_FACTOR = 1.25;
const PADDING = 24; // pixels around the drawing, as graph.css has them

export class Drawing {
  #parts = new Map();
  #canvas;
  #scale = 1;
  #isZoomed = false;

  constructor(text, label) {
    this.svg = parseSvg(text);
    this.svg.classList.add("graph");
    this.svg.role = "img";
    this.svg.ariaLabel = label;
    for (const part of this.svg.querySelectorAll("[data-name]")) {
      this.#parts.set(part.dataset.name, [...this.parts(part.dataset.name), part]);
    }
    this.#canvas = scroller(label, this.svg);
    this.#canvas.classList.add("canvas");
    this.#canvas.addEventListener("pointermove", (event) => this.#drag(event));
    const zooming = html(
      "div.joined",
      iconButton("smaller", "Zoom out (-)", () => this.#zoom(this.#scale / ZOOM_FACTOR), "-"),
      iconButton("fit", "Fit (f)", () => this.#zoom(this.#fittingScale()), "f"),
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

  /** Fits it to its pane, unless the reader has zoomed. */
  fit() {
    if (!this.#isZoomed) this.#resize(Math.max(READABLE_SCALE, this.#fittingScale()));
  }

  #fittingScale() {
    const { width, height } = this.svg.viewBox.baseVal;
    const across = (this.#canvas.offsetWidth - PADDING) / width;
    const down = (this.#canvas.offsetHeight - PADDING) / height;
    return Math.min(across, down, LARGEST_FITTED_SCALE);
  }

  /** Keeps the middle of the view in its place. */
  #zoom(scale) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#canvas;
    const before = this.#scale;
    this.#isZoomed = true;
    this.#resize(clamp(scale, 0.02, 6));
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
    if (event.buttons === 1 && event.pointerType === "mouse") {
      this.#canvas.scrollBy(-event.movementX, -event.movementY);
    }
  }
}
