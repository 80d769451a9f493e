// The page of a regular expression: four automata that run in step on what the reader types.

import { runAutomaton } from "./automaton.js";
import { fill, html, markOnly, plural } from "./dom.js";
import { GraphView } from "./graph.js";
import { unlessRefused } from "./notes.js";
import { showPanes } from "./panes.js";
import { reveal, scroller } from "./scrolling.js";
import { pageData } from "./shell.js";
import { Signal } from "./signal.js";
import { Stepper } from "./stepper.js";
import { TableView } from "./table.js";

const AUTOMATA = { nfa: "NFA", dfa: "DFA", minimal: "Minimal DFA", derivatives: "Derivatives" };
const LONGEST_STRING = 1000;
const UNSEEN = { " ": "␣", "\n": "↵", "\t": "⇥" };

const runs = {}; // of each automaton on the string
const moment = new Signal({ read: 0 }); // counts the characters read; each new object redraws

function accepts(automaton, { states }) {
  return states.some((state) => automaton.accepting.includes(state));
}

function automatonView(id, automaton) {
  const { caption: label, names } = automaton;
  const table = new TableView(automaton.table, { style: "compact" });
  const graph = new GraphView(automaton.graph, { label, noun: "state", table, names });
  const status = html("p.status");
  moment.watch(({ read }) => {
    const now = runs[id][read];
    graph.mark(now.states, now.edges);
    const verdict = accepts(automaton, now) && html("span.badge.good", "accepting");
    fill(status, html("code", describeStates(automaton, now.states)), verdict);
  });
  const size = html("span.faint.beside", plural(names.length, "state"));
  return { tools: [size, graph.tools], body: [graph.body, status] };
}

function describeStates({ names, members, empty: isNfa }, states) {
  if (states.length === 0) return "∅: no move";
  if (isNfa) return `{${states.map((state) => names[state]).join(", ")}}`;
  return `${names[states[0]]} = ${members[states[0]]}`;
}

function runner() {
  const built = Object.keys(AUTOMATA).filter((id) => !pageData[id].refusal);
  const field = html("textarea", { id: "string", rows: 1, wrap: "off", maxlength: LONGEST_STRING });
  const tape = html("div.tape");
  const verdict = html("span.badge", { role: "status" });

  const stepper = new Stepper((read) => {
    const cells = [...tape.children];
    markOnly(tape, "done", cells.slice(0, read));
    markOnly(tape, "current", [cells[read - 1]]);
    reveal(cells[Math.max(0, read - 1)]);
    moment.set({ read });
  });

  function start() {
    const characters = [...field.value];
    for (const id of built) runs[id] = runAutomaton(pageData[id], characters, pageData);
    const cells = characters.map((character) => html("span", UNSEEN[character] ?? character));
    fill(tape, cells);
    if (built.length) {
      const matches = accepts(pageData[built[0]], runs[built[0]].at(-1));
      fill(verdict, matches ? "matches" : "does not match").className =
        `badge ${matches ? "good" : "bad"}`;
    }
    stepper.pause();
    stepper.go(characters.length, characters.length);
  }

  field.spellcheck = false;
  field.value = pageData.example;
  field.addEventListener("input", start);
  field.addEventListener("keydown", (event) => {
    if (event.key === "Escape") field.blur();
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      stepper.go(0);
      stepper.play();
    }
  });
  start();
  const label = html("label", { for: "string", "aria-keyshortcuts": "/" }, "String");
  const parts = [label, field, verdict, scroller("The characters read", tape), stepper.element];
  return html("section.runner", { "aria-label": "Run" }, parts);
}

document.querySelector("main").before(runner());
const views = Object.entries(AUTOMATA).map(([id, title], number) => {
  const build = () => unlessRefused(pageData[id], (automaton) => automatonView(id, automaton));
  return { id, title, key: String(number + 1), build };
});
showPanes(views, Object.keys(AUTOMATA));
