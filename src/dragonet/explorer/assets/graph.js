// A graph in up to three forms: its drawing, a table, and one node at a time.

import { switcher } from "./controls.js";
import { html, markOnly } from "./dom.js";
import { Drawing } from "./drawing.js";
import { reveal } from "./scrolling.js";
import { Signal } from "./signal.js";
import { walker } from "./walker.js";

const WIDEST_FIRST_DRAWING = 5000; // points; a wider graph opens a node at a time

export class GraphView {
  #nodes;
  #chosen = new Signal(0);
  #directed;
  #drawing;
  #table;

  /**
   * `noun` is what a node is called, and `names` are for the reader, if the drawing's are not.
   * `table` is a `TableView` with a row for each node. `settings` remembers the reader's form and
   * zoom, for the graphs that take this one's place.
   */
  constructor({ svg, nodes }, { label, noun, directed = true, table, names, settings = {} }) {
    this.#nodes = nodes;
    this.#directed = directed;
    this.#table = table;
    this.#drawing = svg ? new Drawing(svg, label, settings) : null;
    this.eachShape((node, shape) =>
      shape.addEventListener("click", () => this.choose(nodes.indexOf(node))),
    );
    queueMicrotask(() => this.#showStart());
    const forms = [
      ["Drawing", this.#drawing],
      [`By ${noun}`, walker(nodes, this.#chosen, { label, directed, names })],
      ["Table", table],
    ].filter(([, view]) => view);
    const titles = forms.map(([name]) => name);
    const isSprawling = this.#drawing?.svg.viewBox.baseVal.width > WIDEST_FIRST_DRAWING;
    const usual = isSprawling ? 1 : 0;
    const chosen = titles.indexOf(settings.form);
    const form = new Signal(chosen < 0 ? usual : chosen);
    form.onChange((shown) => (settings.form = titles[shown]));
    const tools = forms.map(([, view]) => html("div.contents", view.tools));
    this.body = forms.map(([, view]) => html("div.contents", view.body));
    this.tools = [
      !svg && html("span.faint", "Too much to draw"),
      tools,
      forms.length > 1 && switcher("Form", titles, form),
    ];
    form.watch((shown) => {
      for (const at of forms.keys()) tools[at].hidden = this.body[at].hidden = at !== shown;
      reveal(this.body[shown].querySelector("tr.current, .node.current"));
    });
  }

  /** Marks nodes by number, and edges as pairs of numbers. */
  mark(numbers, edges = []) {
    if (numbers.length) this.#chosen.set(numbers[0]);
    this.#table?.mark(numbers.map((number) => [number]));
    if (!this.#drawing) return;
    const shapes = numbers.flatMap((number) => this.#drawing.parts(this.#nodes[number].name));
    const lines = edges.flatMap((ends) => this.#edges(...ends));
    markOnly(this.#drawing.svg, "current", [...shapes, ...lines]);
    this.#drawing.fit();
    reveal(shapes);
  }

  /** Marks a node with the edges that leave it. */
  choose(number) {
    const edges = this.#nodes[number].links.map(([, head]) => [number, head]);
    this.mark([number], edges);
  }

  /** Scrolls to the chosen node, which takes the drawing to be in the page. */
  #showStart() {
    this.#drawing?.fit();
    reveal(this.#drawing?.parts(this.#nodes[this.#chosen.value].name)[0]);
  }

  /** Turns to a node that has something from a source line. */
  seek(line) {
    const hasLine = ({ rows }) => rows.some((row) => row[1] === line);
    const number = this.#nodes.findIndex(hasLine);
    if (number >= 0 && !hasLine(this.#nodes[this.#chosen.value])) this.#chosen.set(number);
  }

  /** Calls `visit(node, shape)` for each node that is drawn. */
  eachShape(visit) {
    if (this.#drawing)
      for (const node of this.#nodes) visit(node, this.#drawing.parts(node.name)[0]);
  }

  #edges(tail, head) {
    const [one, other] = [this.#nodes[tail].name, this.#nodes[head].name];
    const names = this.#directed ? [`${one}->${other}`] : [`${one}--${other}`, `${other}--${one}`];
    return names.flatMap((name) => this.#drawing.parts(name));
  }
}
