// Rows of code. A row is `[content, source line, mark]`; content is text, or `[style, text]` runs.

import { html } from "./dom.js";

// The browser lays out only the chunks in view, so a listing may be long and still be searched.
const CHUNK_ROWS = 100;
const MARKS = { "+": "ins", "-": "del" };
const HEADING = /^(?:\S+:|fn |function |define )/;
const PIECES = new RegExp(
  [
    /(?<string>"(?:[^"\\]|\\.)*")/,
    /(?<comment>(?:\/\/|#|;) .*)/,
    /(?<keyword>(?<=^\s+|= )\$?[a-z][\w.]*(?![\w.]| =|:))/,
    /(?<number>(?<![\w%&.$])[$#]?-?\d+\b)/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

export function listing(rows) {
  const element = html("div.listing");
  for (let start = 0; start < rows.length; start += CHUNK_ROWS) {
    const chunk = html("div.chunk", rows.slice(start, start + CHUNK_ROWS).map(listingRow));
    chunk.style.setProperty("--rows", chunk.childElementCount);
    element.append(chunk);
  }
  const widest = rows.reduce((most, [content]) => Math.max(most, columnsOf(content)), 0);
  element.style.setProperty("--columns", widest);
  return element;
}

function listingRow([content, line, mark], number, rows) {
  const runs = typeof content === "string" ? [["", content]] : content;
  const repeatsLine = line && line === rows[number - 1]?.[1];
  return html(
    `${MARKS[mark] ?? "div"}.row${repeatsLine ? ".again" : ""}`,
    { "data-line": line || undefined },
    runs.map(([style, text]) => (style ? html(`span.${style}`, text) : text)),
  );
}

/** At least the width of the content: a tab or a wide character may take several columns. */
function columnsOf(content) {
  const text = typeof content === "string" ? content : content.map((run) => run[1]).join("");
  return text.replaceAll("\t", "    ").replace(/[\u2e80-\uffff]/g, "  ").length;
}

/** Colours a row of LIR, SSA or assembly, by what the three have in common. */
export function coloured([text, ...rest]) {
  if (HEADING.test(text)) return [[["label", text]], ...rest];
  const runs = [];
  let done = 0;
  for (const { 0: piece, index, groups } of text.matchAll(PIECES)) {
    const style = Object.keys(groups).find((name) => groups[name]);
    runs.push(["", text.slice(done, index)], [style, piece]);
    done = index + piece.length;
  }
  return [[...runs, ["", text.slice(done)]], ...rest];
}
