// The LL and LR tables, in which a cell tells the productions that it numbers.

import { TableView } from "./table.js";

const ACTION_STYLES = { s: "shift", r: "reduce", a: "accept" };

export function llTable({ table, productions }) {
  return new TableView(table, {
    style: "grid",
    decorate(cell, text, row, column) {
      if (column > 0) explainCell(cell, "reduce", text, text.split("/"), productions);
    },
  });
}

export function lrTable({ table, productions }) {
  return new TableView(table, {
    style: "grid",
    decorate(cell, text, row, column) {
      const reduced = text.match(/(?<=r)\d+/g) ?? [];
      if (column > 0) explainCell(cell, ACTION_STYLES[text[0]] ?? "goto", text, reduced, productions);
    },
  });
}

function explainCell(cell, style, text, numbers, productions) {
  cell.className = text.includes("/") ? "contested" : style;
  const spelt = numbers.map((number) => productions.rows[number - 1]?.slice(0, 2).join(": "));
  if (spelt.length) cell.title = spelt.join("\n");
}
