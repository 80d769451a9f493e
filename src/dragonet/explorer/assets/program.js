// The page of a program: which panes it has, all tied to the lines of the source.

import { BackEnd } from "./back-end.js";
import { heapView } from "./heap.js";
import { CurrentLine } from "./lines.js";
import { coloured, listing } from "./listing.js";
import { showPanes } from "./panes.js";
import { Passes } from "./passes.js";
import { scroller } from "./scrolling.js";
import { pageData } from "./shell.js";

const { source, tokens, tree, lir, ssa, functions, assembly, heap } = pageData;
const currentLine = new CurrentLine();
const passes = new Passes(ssa);
const backEnd = functions && new BackEnd(functions);

const listed = (label, rows) => ({ body: scroller(label, listing(rows)) });
const holdLine = (line, origin) => currentLine.hold(line, origin);
const codeTitle = backEnd ? "Assembly" : "LLVM IR";

// Each pane: its key, its id, its title, what it needs, and how it is built.
const PANES = [
  ["1", "source", "Source", source, () => listed("Source", source)],
  ["2", "tokens", "Tokens", tokens, () => listed("Tokens", tokens)],
  ["3", "tree", "Tree", tree, () => listed("Syntax tree", tree)],
  ["4", "lir", "LIR", lir, () => listed("LIR", lir.map(coloured))],
  ["5", "ssa", "SSA", ssa, () => passes.listingView()],
  ["6", "cfg", "Control flow", ssa, () => passes.graphView()],
  ["7", "tiles", "Tiles", backEnd, () => backEnd.tilesView()],
  ["8", "liveness", "Liveness", backEnd, () => backEnd.livenessView()],
  ["9", "interference", "Interference", backEnd, () => backEnd.interferenceView()],
  ["0", "assembly", codeTitle, assembly, () => listed("Code", assembly.map(coloured))],
  ["h", "heap", "Heap", heap, () => heapView(heap, holdLine)],
];

showPanes(
  PANES.flatMap(([key, id, title, needed, build]) => (needed ? { key, id, title, build } : [])),
  heap ? ["source", "heap"] : ["source", "cfg", "assembly"],
  (slot, view) => currentLine.attach(slot, view),
);
document.querySelector("nav").append(currentLine.status);
