// A parse, step by step: the stack, the input, the cell of the table, and the tree so far.
// A step shows the parser before its action. parse.py describes the data.

import { fill, html, markOnly } from "./dom.js";
import { Drawing } from "./drawing.js";
import { diagnostic } from "./notes.js";
import { pane } from "./panes.js";
import { reveal, scroller } from "./scrolling.js";
import { Stepper } from "./stepper.js";

const STACK_WINDOW = 60;

/** `table` is the view of the method's table or chart. */
export function parseView(parse, tableTitle, table) {
  const action = html("p.action", { role: "status" });
  const stack = html("div.tape.stack");
  const words = parse.input.map((word) => html("span", word));
  const input = html("div.tape", words);
  const tree = new Drawing(parse.svg, "The parse tree");

  const stepper = new Stepper((number) => {
    const step = parse.steps[number];
    const entries = stackAt(parse.nodes, step);
    fill(action, step.action).dataset.kind = step.action.match(/^\w*/)[0];
    showStack(stack, parse.nodes, entries, step.taken ?? 0);
    showInput(input, step.position);
    showTree(tree, parse.nodes, number, entries.slice(0, step.taken ?? 0), step.top);
    table.mark?.(step.cells ?? []);
  });
  // The first step can be brought into view only when the elements are in the page.
  queueMicrotask(() => stepper.go(0, parse.steps.length - 1));

  const machine = html(
    "div.machine",
    [html("h3.faint", "Stack"), scroller("The stack", stack)],
    [html("h3.faint", "Input"), scroller("The input", input)],
    [html("h3.faint", "Action"), action],
  );
  const remarks = parse.remarks.length > 0 && scroller("Remarks", parse.remarks.map(diagnostic));
  return [
    pane("Parser", { tools: stepper.element, body: html("div.beside-remarks", machine, remarks) }),
    pane(tableTitle, table),
    pane("Tree", tree),
  ];
}

/** The numbers of the nodes on the stack, from the top down. */
function stackAt(nodes, step) {
  const entries = [];
  for (let number = step.top; number !== null; number = nodes[number].below) entries.push(number);
  return entries;
}

function showStack(tape, nodes, entries, taken) {
  const cells = entries.slice(0, STACK_WINDOW).map((number, depth) => {
    const { label, state } = nodes[number];
    const style = depth < taken ? "span.current" : "span";
    return html(style, label, state !== undefined && html("sub", state));
  });
  fill(tape, entries.length > STACK_WINDOW && html("span.done", "…"), cells.reverse());
  reveal(tape.lastElementChild);
}

function showInput(tape, position) {
  const cells = [...tape.children];
  const next = cells[Math.min(position, cells.length - 1)];
  markOnly(tape, "done", cells.slice(0, cells.indexOf(next)));
  markOnly(tape, "current", [next]);
  reveal(next);
}

function showTree(tree, nodes, now, taken, top) {
  const unborn = nodes.flatMap(({ born, children = [] }, parent) => [
    ...(born > now ? tree.parts(parent) : []),
    ...children
      .filter((child) => Math.max(born, nodes[child].born) > now)
      .flatMap((child) => tree.parts(`${parent}--${child}`)),
  ]);
  const current = taken.flatMap((number) => tree.parts(number));
  markOnly(tree.svg, "unborn", unborn);
  markOnly(tree.svg, "current", current);
  tree.fit();
  reveal(tree.parts(top));
}
