// The rules of a grammar as railroad diagrams. A rule's name in one leads to its own.

import { html, markOnly, parseSvg } from "./dom.js";
import { reveal, scroller } from "./scrolling.js";

export function railroadsView(rules) {
  const figures = new Map(rules.map((rule) => [rule.name, railroadFigure(rule)]));
  const body = scroller("Railroad diagrams", html("div.padded", [...figures.values()]));

  function follow(event) {
    const figure = figures.get(event.target.closest("[data-rule]")?.dataset.rule);
    if (!figure) return;
    markOnly(body, "current", [figure]);
    figure.focus({ preventScroll: true });
    reveal(figure);
  }

  body.addEventListener("click", follow);
  body.addEventListener("keydown", (event) => event.key === "Enter" && follow(event));
  return { body };
}

function railroadFigure({ name, svg: drawn }) {
  const diagram = parseSvg(drawn);
  for (const station of diagram.querySelectorAll("[data-rule]")) {
    station.tabIndex = 0;
    station.role = "link";
  }
  return html("figure.railroad", { tabindex: -1 }, html("figcaption", name), diagram);
}
