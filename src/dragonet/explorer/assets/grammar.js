// The page of a grammar: which views it has, and the panes of each.

import { conflictsView } from "./conflicts.js";
import { html } from "./dom.js";
import { GraphView } from "./graph.js";
import { listing } from "./listing.js";
import { diagnostic, unlessRefused } from "./notes.js";
import { pane, showTabs } from "./panes.js";
import { llTable, lrTable } from "./parse-tables.js";
import { parseView } from "./parse.js";
import { railroadsView } from "./rules.js";
import { focusWithin, scroller } from "./scrolling.js";
import { pageData } from "./shell.js";
import { TableView } from "./table.js";

const MOST_PRINTED_STATES = 200;
const CHART_TITLES = {
  glr: "The stacks of GLR",
  earley: "Earley's sets",
  cyk: "The triangle of CYK",
};

const { source, warnings, rules, ll, lr, parse, method } = pageData;
const own = method === "ll1" ? ll : lr; // the table of the method that was asked for
let automaton;

const lrView = () => unlessRefused(lr.table, () => lrTable(lr));

function rulesTab() {
  const remarks = warnings.length > 0 && html("div.padded", warnings.map(diagnostic));
  const body = scroller("The grammar's text", remarks, listing(source));
  return [pane("Grammar", { body }), pane("Railroad diagrams", railroadsView(rules))];
}

function setsTab() {
  const table = (label, data) => pane(label, new TableView(data, { label, style: "wrapped" }));
  return [table("FIRST and FOLLOW", pageData.sets), table("Classes", pageData.classes)];
}

function tableTab({ title, productions }, view) {
  const numbered = new TableView(productions, { label: "Productions", style: "compact.wrapped" });
  return [pane(`${title} table`, view), pane("Productions", numbered)];
}

function automatonTab() {
  const label = `${lr.title} automaton`;
  const build = (graph) => new GraphView(graph, { label, noun: "state" });
  automaton = unlessRefused(lr.automaton, build);
  const states = lr.automaton.nodes ?? [];
  const isPrinted = states.length > 0 && states.length <= MOST_PRINTED_STATES;
  return [pane(label, automaton), isPrinted && html("div.on-paper", statesPane(states))];
}

/** On paper nobody can zoom, or walk from state to state. */
function statesPane(states) {
  const rows = states.flatMap(({ title, rows, links }) => [
    [[["label", title]]],
    ...rows.filter(([text]) => text).map(([text]) => [`  ${text}`]),
    ...links.map(([symbol, target]) => [`  on ${symbol}: go to ${target}`]),
  ]);
  return pane("States", { body: listing(rows) });
}

function showState(state) {
  shownTab.set("automaton");
  automaton.choose?.(state);
  focusWithin(document.getElementById("automaton-view"));
}

function conflictsTab() {
  const tables = own === ll ? [ll, lr] : [lr, ll];
  return tables.map((table) => pane(`${table.title} conflicts`, conflictsView(table, showState)));
}

function parseTab() {
  if (!parse.chart)
    return parseView(parse, `${own.title} table`, own === ll ? llTable(ll) : lrView());
  const chart = unlessRefused(parse.chart, (table) => new TableView(table, { style: "compact" }));
  return parseView(parse, CHART_TITLES[method], chart);
}

const conflictBadge = own.conflictCount > 0 && html("span.badge.bad", own.conflictCount);

const shownTab = showTabs(
  [
    { id: "rules", title: "Rules", build: rulesTab },
    { id: "sets", title: "FIRST and FOLLOW", build: setsTab },
    { id: "ll", title: "LL(1) table", build: () => tableTab(ll, llTable(ll, { spelt: true })) },
    { id: "lr", title: `${lr.title} table`, build: () => tableTab(lr, lrView()) },
    { id: "automaton", title: "Automaton", build: automatonTab },
    { id: "conflicts", title: ["Conflicts", conflictBadge], build: conflictsTab },
    ...(parse ? [{ id: "parse", title: "Parse", build: parseTab }] : []),
  ],
  parse ? "parse" : "rules",
);
