// A graph in up to three forms: its drawing, a table, and one node at a time.

import { button, menu, switcher } from "./controls.js";
import { fill, html, markOnly } from "./dom.js";
import { Drawing } from "./drawing.js";
import { listing } from "./listing.js";
import { reveal, scroller } from "./scrolling.js";
import { Signal } from "./signal.js";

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
    this.eachShape((node, shape) => (shape.onclick = () => this.choose(nodes.indexOf(node))));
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
    const remark = !svg && html("span.faint", "Too much to draw");
    this.tools = [remark, tools, forms.length > 1 && switcher("Form", titles, form)];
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
    this.#chosen.turnTo(this.#nodes, ({ rows }) => rows.some((row) => row[1] === line));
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

/**
 * A graph one node at a time: what leads to the node, what it holds, and where it leads.
 * A node is `{ name, title, rows, links }`, and `chosen` is a signal with the number of one.
 */
function walker(nodes, chosen, { label, directed, names = nodes.map((node) => node.name) }) {
  const incoming = nodes.map(() => []);
  nodes.forEach(({ links }, tail) => {
    for (const [text, head] of links) incoming[head].push([text, tail]);
  });
  const body = scroller(label);

  function neighbours(heading, links) {
    const follow = (number) => () => {
      chosen.set(number);
      body.focus();
    };
    const buttons = links.map(([text, number]) =>
      button([text && html("span.faint", text), html("b", names[number])], follow(number)),
    );
    return links.length > 0 && html("div.links", html("h3.faint", heading), buttons);
  }

  chosen.watch((number) => {
    const { title, rows, links } = nodes[number];
    const card = html("div.card", html("h3", { "aria-live": "polite" }, title), listing(rows));
    const before = directed && neighbours("From", incoming[number]);
    const after = neighbours(directed ? "To" : "Neighbours", links);
    fill(body, html("div.walker.padded", before, card, after));
    body.scrollTo(0, 0);
  });
  const titles = nodes.map((node) => node.title);
  return { tools: menu("Go to", titles, chosen), body };
}
