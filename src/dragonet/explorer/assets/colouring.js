// Colours a line of LIR, SSA or assembly, by what the three have in common.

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

/** A row of a listing, with its text cut into runs. */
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
