// The LL and LR tables, in which a cell tells the productions that it numbers.

import { fill } from "./dom.js";
import { TableView } from "./table.js";

const WIDEST_SPELT_TABLE = 100; // characters
const ACTION_STYLES = { s: "shift", r: "reduce", a: "accept" };

/** With `spelt`, the cells of a small table have their productions written out, as in a book. */
export function llTable({ table, productions }, { spelt = false } = {}) {
  const fits = ([, text]) => text.length * table.columns.length <= WIDEST_SPELT_TABLE;
  const isSpelt = spelt && productions.rows.every(fits);
  return gridView(table, (cell, text) => {
    explainCell(cell, "reduce", text, text.split("/"), productions);
    if (isSpelt) fill(cell, cell.title);
  });
}

export function lrTable({ table, productions }) {
  return gridView(table, (cell, text) => {
    const reduced = text.match(/(?<=r)\d+/g) ?? [];
    explainCell(cell, ACTION_STYLES[text[0]] ?? "goto", text, reduced, productions);
  });
}

function gridView(table, explain) {
  const decorate = (cell, text, row, column) => column > 0 && explain(cell, text);
  return new TableView(table, { style: "grid", decorate });
}

function explainCell(cell, style, text, numbers, productions) {
  cell.className = text.includes("/") ? "contested" : style;
  const spelt = numbers.map((number) => productions.rows[number - 1]?.slice(0, 2).join(": "));
  if (spelt.length) cell.title = spelt.join("\n");
}
