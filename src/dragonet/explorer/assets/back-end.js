// The back end's work on one function: tiles, and for each round of the allocator, liveness and
// the interference graph.

import { menu } from "./controls.js";
import { fill, html } from "./dom.js";
import { GraphView } from "./graph.js";
import { placeholder } from "./notes.js";
import { ChangingView } from "./panes.js";
import { Signal } from "./signal.js";
import { TableView } from "./table.js";

export class BackEnd {
  #rounds; // of all the functions, so that one menu chooses both
  #chosen;

  constructor(functions) {
    this.#rounds = functions.flatMap(({ name, tiles, rounds }) =>
      rounds.map((round, number) => {
        const title = rounds.length > 1 ? `${name}, round ${number + 1}` : name;
        return { ...round, title, tiles };
      }),
    );
    const sizes = this.#rounds.map(({ tiles }) => new Set(tiles.lines).size);
    this.#chosen = new Signal(sizes.indexOf(Math.max(...sizes)));
  }

  tilesView() {
    return this.#view(({ tiles }) => new TableView(tiles));
  }

  livenessView() {
    return this.#view(({ liveness }) => {
      const decorate = (cell, text, row, column) => markLives(cell, liveness.rows[row], column);
      return new TableView(liveness, { style: "compact", decorate });
    });
  }

  interferenceView() {
    const settings = {};
    return this.#view(({ interference, colours }) => {
      if (colours.rows.length === 0)
        return { body: placeholder("The function has no temporaries.") };
      const table = new TableView(colours, { style: "wrapped" });
      if (!interference) return table;
      const options = { label: colours.title, noun: "temporary", directed: false, table, settings };
      const graph = new GraphView(interference, options);
      graph.eachShape(({ rows }, shape) => {
        const lines = rows.map(([, line]) => line).filter(Boolean);
        if (lines.length) shape.dataset.line = lines.join(" ");
        centreLabel(shape);
      });
      return graph;
    });
  }

  #view(build) {
    const content = new ChangingView();
    this.#chosen.watch((number) => content.replace(build(this.#rounds[number])));
    const titles = this.#rounds.map((round) => round.title);
    return {
      tools: [menu("Function", titles, this.#chosen), content.tools],
      body: content.body,
      seek: (line) => {
        this.#chosen.turnTo(this.#rounds, ({ tiles }) => tiles.lines.includes(line));
        content.seek(line);
      },
    };
  }
}

function centreLabel(shape) {
  const middle = shape.querySelector("ellipse")?.getAttribute("cx");
  for (const text of middle ? shape.querySelectorAll("text") : []) {
    text.setAttribute("x", middle);
    text.setAttribute("text-anchor", "middle");
  }
}

/** Marks the temporaries that die at an instruction, and those that are born there. */
function markLives(cell, row, column) {
  const [LIVE_IN, LIVE_OUT] = [2, 3];
  if (column < LIVE_IN) return;
  const [other, style] = column === LIVE_IN ? [LIVE_OUT, "b.dies"] : [LIVE_IN, "b.born"];
  const staying = new Set(row[other].split(" "));
  const marked = (name) => [staying.has(name) ? name : html(style, name), " "];
  fill(cell, row[column].split(" ").map(marked)).normalize();
}
