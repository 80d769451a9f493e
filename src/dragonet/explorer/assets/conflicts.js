// Each conflict of a grammar with its example, and the tree that each action would build.

import { button } from "./controls.js";
import { html, parseGraph } from "./dom.js";
import { diagnostic, excerptAndNotes, placeholder } from "./notes.js";
import { scroller } from "./scrolling.js";

const TREE_SCALE = 1.25;

/** `showState` opens a state of the automaton. */
export function conflictsView({ title, conflicts }, showState) {
  if (conflicts.length === 0) return { body: placeholder(`The ${title} table has no conflict.`) };
  const card = (each) => (each.readings ? conflictCard(each, showState) : diagnostic(each));
  return { body: scroller(`${title} conflicts`, html("div.padded", conflicts.map(card))) };
}

function conflictCard({ message, excerpt, notes, readings, remedy, state }, showState) {
  const stateButton = button(`State ${state}`, () => showState(state));
  return html(
    "article.conflict",
    html("div.title", html("h3", message), stateButton),
    excerptAndNotes(excerpt, notes),
    html("div.readings", readings.map(readingFigure)),
    html("p.remedy", remedy),
  );
}

function readingFigure({ text, svg: drawn }) {
  const figure = html("figure", html("figcaption", text));
  if (drawn) {
    const tree = parseGraph(drawn, `The tree after ${text}`);
    tree.setAttribute("width", tree.viewBox.baseVal.width * TREE_SCALE);
    tree.removeAttribute("height");
    figure.append(tree);
  }
  return figure;
}
