// A function in SSA form from pass to pass, as a listing with what changed and as a graph.
// passes.py describes the data.

import { menu } from "./controls.js";
import { fill, html, svg } from "./dom.js";
import { GraphView } from "./graph.js";
import { coloured, listing } from "./listing.js";
import { placeholder } from "./notes.js";
import { ChangingView } from "./panes.js";
import { reveal, scroller } from "./scrolling.js";
import { Signal } from "./signal.js";
import { Stepper } from "./stepper.js";

const BAND_ASCENT = 10; // points above the baseline of a row in a drawing
const BAND_HEIGHT = 13.5;

export class Passes {
  #ssa;
  #function;
  #pass = new Signal(0);

  constructor(ssa) {
    this.#ssa = ssa;
    const sizes = ssa.functions.map((each) => this.#linesOf(each.versions[0]).size);
    this.#function = new Signal(sizes.indexOf(Math.max(...sizes)));
  }

  listingView() {
    return this.#view((version) => {
      const body = scroller("SSA form", listing(this.#rowsOf(version).map(coloured)));
      queueMicrotask(() => reveal(body.querySelector("ins, del")));
      return { body };
    });
  }

  graphView() {
    const settings = {};
    return this.#view((version) => {
      const data = { svg: version.svg, nodes: this.#blocksOf(version) };
      const graph = new GraphView(data, { label: "Control-flow graph", noun: "block", settings });
      graph.eachShape(({ rows }, shape) => tieToLines(shape, rows));
      return graph;
    });
  }

  /** The controls that both panes have, around what `build` makes of a version. */
  #view(build) {
    const { functions, steps } = this.#ssa;
    const content = new ChangingView();
    const change = html("span.change", { role: "status" });
    const stepper = new Stepper((number) => this.#pass.set(this.#history.versions[number].step));
    const passMenu = menu("After the pass", steps, this.#pass);
    const update = () => {
      const { name, versions } = this.#history;
      const version = this.#versionOf(this.#history);
      const changing = new Set(versions.map((each) => each.step));
      steps.forEach((step, number) => {
        passMenu.options[number].text = changing.has(number) ? step : `${step} (no change)`;
      });
      stepper.show(versions.indexOf(version), versions.length - 1);
      fill(change, version?.step === this.#pass.value && summarise(version.marks));
      const exists = version?.blocks.length > 0;
      content.replace(exists ? build(version) : { body: placeholder(absence(name, version)) });
    };
    this.#function.onChange(update);
    this.#pass.watch(update);
    const names = functions.map((each) => each.name);
    return {
      tools: [menu("Function", names, this.#function), content.tools],
      body: [html("div.bar", passMenu, change, stepper.element), content.body],
      seek: (line) => {
        this.#function.turnTo(functions, (each) => this.#linesOf(this.#versionOf(each)).has(line));
        content.seek(line);
      },
    };
  }

  get #history() {
    return this.#ssa.functions[this.#function.value];
  }

  #versionOf({ versions }) {
    return versions.findLast((version) => version.step <= this.#pass.value);
  }

  #linesOf(version) {
    return new Set(version?.blocks.length ? version.rows.map((row) => this.#ssa.rows[row][1]) : []);
  }

  /** After a pass that changed nothing, no row is marked. */
  #rowsOf({ step, rows, marks }) {
    const marked = rows.map((row, number) => [...this.#ssa.rows[row], marks[number]]);
    if (step === this.#pass.value) return marked;
    return marked.filter((row) => row[2] !== "-").map((row) => row.slice(0, 2));
  }

  #blocksOf(version) {
    const rows = this.#rowsOf(version).filter((row) => row[2] !== "-");
    let next = 1; // after the function's heading
    return version.blocks.map(([name, size, links]) => {
      const [[title], ...own] = rows.slice(next, (next += 1 + size));
      return { name, title, rows: own.map(coloured), links };
    });
  }
}

/** Gives each instruction in the drawing of a block its source line, and a band to light. */
function tieToLines(shape, rows) {
  const corners = [...shape.querySelector("polygon").points].map((point) => point.x);
  const [left, right] = [Math.min(...corners) + 1, Math.max(...corners) - 1];
  const [, ...texts] = shape.querySelectorAll("text"); // after the title
  texts.forEach((text, number) => {
    const [, line, mark] = rows[number];
    text.classList.toggle("added", mark === "+");
    if (!line) return;
    const place = { x: left, y: text.getAttribute("y") - BAND_ASCENT };
    const band = svg("rect.band", { ...place, width: right - left, height: BAND_HEIGHT });
    text.before(band);
    text.dataset.line = band.dataset.line = line;
  });
}

function summarise(marks) {
  const count = (mark) => marks.split(mark).length - 1;
  return [
    count("+") > 0 && html("span.badge.good", `+${count("+")}`),
    count("-") > 0 && html("span.badge.bad", `−${count("-")}`),
  ];
}

function absence(name, version) {
  if (version) return `${name} is gone: it has been inlined, or nothing calls it.`;
  return `${name} does not exist yet: a later pass makes it.`;
}
