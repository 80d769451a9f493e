// A table. One with too many cells for the browser is shown a page of rows at a time.

import { menu } from "./controls.js";
import { fill, html, markOnly, plural } from "./dom.js";
import { reveal, scroller } from "./scrolling.js";
import { Signal } from "./signal.js";

const PAGE_CELLS = 12000;
const FEWEST_ROWS = 25;

export class TableView {
  #data;
  #decorate;
  #pageRows;
  #page = new Signal(0);
  #columns = []; // the numbers of those on this page
  #table;

  /** `decorate(cell, text, row, column)` may style each cell that is not empty. */
  constructor(data, { label = data.title, style = "", decorate = () => {} } = {}) {
    this.#data = data;
    this.#decorate = decorate;
    this.#pageRows = Math.max(FEWEST_ROWS, 10 * Math.floor(PAGE_CELLS / data.columns.length / 10));
    this.#table = html(`table.${style}`, { "aria-label": label });
    const omitted =
      data.omitted > 0 && `${plural(data.omitted, "more row")} would not fit in the page.`;
    this.body = scroller(label, this.#table, omitted && html("p.placeholder", omitted));
    this.tools = data.rows.length > this.#pageRows && menu("Rows", this.#pageNames(), this.#page);
    this.#page.watch(() => this.#render());
  }

  /** Marks cells, each `[row, column]`, and shows the first. Without a column it marks the row. */
  mark(places) {
    if (places.length) this.#turnTo(places[0][0]);
    const rows = places.map(([row]) => this.#table.tBodies[0].rows[row - this.#firstRow]);
    const offsets = places.map(([, column]) => this.#columns.indexOf(column));
    const cells = rows.map((row, number) => row?.cells[offsets[number]]);
    const headings = offsets.map((at) => this.#table.rows[0].cells[at]);
    markOnly(this.#table, "current", [...rows, ...headings]);
    markOnly(this.#table, "read", cells);
    reveal(cells[0] ?? rows[0]);
  }

  /** Turns to the first row that comes from a source line. */
  seek(line) {
    this.#turnTo(this.#data.lines?.indexOf(line) ?? -1);
  }

  get #firstRow() {
    return this.#page.value * this.#pageRows;
  }

  #turnTo(row) {
    if (row >= 0 && row < this.#data.rows.length) this.#page.set(Math.floor(row / this.#pageRows));
  }

  #pageNames() {
    const count = this.#data.rows.length;
    return Array.from({ length: Math.ceil(count / this.#pageRows) }, (_, page) => {
      const first = page * this.#pageRows;
      return `Rows ${first} to ${Math.min(first + this.#pageRows, count) - 1}`;
    });
  }

  #render() {
    const { columns, rows, lines } = this.#data;
    const page = rows.slice(this.#firstRow, this.#firstRow + this.#pageRows);
    // A page of a large, sparse table leaves out the columns that it does not use.
    const isShown = (column) => !this.tools || page.some((row) => row[column]);
    this.#columns = [...columns.keys()].filter(isShown);
    const heading = (name) => (name ? html("th", { scope: "col" }, name) : html("td"));
    const headings = this.#columns.map((column) => heading(columns[column]));
    const body = page.map((texts, offset) => {
      const row = this.#firstRow + offset;
      const cells = this.#columns.map((column) => this.#cell(texts[column], row, column));
      return html("tr", { "data-line": lines?.[row] || undefined }, cells);
    });
    fill(this.#table, html("thead", html("tr", headings)), html("tbody", body));
  }

  #cell(text, row, column) {
    const cell = column === 0 && text ? html("th", { scope: "row" }, text) : html("td", text);
    if (text) this.#decorate(cell, text, row, column);
    return cell;
  }
}
