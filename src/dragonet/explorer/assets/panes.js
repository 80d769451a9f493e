// Panes side by side, each opened and closed by its button. One is built when it is first opened.

import { button } from "./controls.js";
import { html } from "./dom.js";
import { focusWithin } from "./scrolling.js";
import { putInAddress, viewsInAddress } from "./shell.js";

/** A titled box. A view is `{ tools, body }`, and both are lists of elements or single ones. */
export function pane(title, { tools, body }) {
  const heading = html("div.heading", html("h2", title), tools);
  return html("section.pane", { "aria-label": title }, heading, body);
}

/** Each of `views` is `{ id, title, key, build }`. `onOpen` is given the pane and what was built. */
export function showPanes(views, defaults, onOpen = () => {}) {
  const named = viewsInAddress(views);
  const open = new Set(named.length ? named : defaults);
  for (const view of views) {
    const slot = html("div.slot", { id: `${view.id}-view` });
    const toggle = button(
      [html("kbd", { "aria-hidden": true }, view.key), view.title],
      flip,
      view.key,
    );
    let built;

    function flip() {
      if (!open.delete(view.id)) open.add(view.id);
      putInAddress([...open]);
      update();
      slot.scrollIntoView({ block: "nearest", inline: "nearest" });
      if (document.activeElement !== toggle) focusWithin(slot);
    }

    function update() {
      toggle.ariaPressed = open.has(view.id);
      slot.hidden = !open.has(view.id);
      if (slot.hidden) return;
      if (!built) slot.append(pane(view.title, (built = view.build())));
      onOpen(slot, built);
    }

    document.querySelector("nav").append(toggle);
    document.querySelector("main").append(slot);
    update();
  }
}
