// A graph one node at a time: what leads to the node, what it holds, and where it leads.

import { button, menu } from "./controls.js";
import { fill, html } from "./dom.js";
import { listing } from "./listing.js";
import { scroller } from "./scrolling.js";

/** A node is `{ name, title, rows, links }`, and `chosen` is a signal with the number of one. */
export function walker(nodes, chosen, { label, directed, names = nodes.map((node) => node.name) }) {
  const incoming = nodes.map(() => []);
  nodes.forEach(({ links }, tail) => {
    for (const [text, head] of links) incoming[head].push([text, tail]);
  });
  const body = scroller(label);

  function neighbours(heading, links) {
    const follow = (number) => () => {
      chosen.set(number);
      body.focus();
    };
    const buttons = links.map(([text, number]) =>
      button([text && html("span.faint", text), html("b", names[number])], follow(number)),
    );
    return links.length > 0 && html("div.links", html("h3", heading), buttons);
  }

  chosen.watch((number) => {
    const { title, rows, links } = nodes[number];
    const card = html("div.card", html("h3", { "aria-live": "polite" }, title), listing(rows));
    const before = directed && neighbours("From", incoming[number]);
    const after = neighbours(directed ? "To" : "Neighbours", links);
    fill(body, html("div.walker.padded", before, card, after));
    body.scrollTo(0, 0);
  });
  const titles = nodes.map((node) => node.title);
  return { tools: menu("Go to", titles, chosen), body };
}
