// The views of a page, as panes side by side or as tabs. Each is built when it is first shown.

import { button } from "./controls.js";
import { fill, html } from "./dom.js";
import { focusWithin } from "./scrolling.js";
import { putInAddress, viewsInAddress } from "./shell.js";
import { Signal } from "./signal.js";

/** A titled box. A view is `{ tools, body }`, and both are lists of elements or single ones. */
export function pane(title, { tools, body }) {
  const heading = html("div.heading", html("h2", title), tools);
  return html("section.pane", { "aria-label": title }, heading, body);
}

/** Adds a view's button and its slot. Returns the slot, and a function to show or hide it. */
function addView({ id, title, key }, press, onShow) {
  const slot = html("div.slot", { id: `${id}-view` });
  const control = button([html("kbd", { "aria-hidden": true }, key), title], click, key);
  document.querySelector("nav").append(control);
  document.querySelector("main").append(slot);

  function click() {
    press();
    if (document.activeElement !== control) focusWithin(slot);
  }

  function setShown(isShown) {
    control.ariaPressed = isShown;
    slot.hidden = !isShown;
    if (isShown) onShow();
  }

  return { slot, setShown };
}

/** Each of `views` is `{ id, title, key, build }`. `onOpen` is given the pane and what was built. */
export function showPanes(views, defaults, onOpen = () => {}) {
  const named = viewsInAddress(views);
  const open = new Set(named.length ? named : defaults);
  for (const view of views) {
    const { slot, setShown } = addView(view, flip, show);
    let built;

    function flip() {
      if (!open.delete(view.id)) open.add(view.id);
      putInAddress([...open]);
      setShown(open.has(view.id));
      slot.scrollIntoView({ block: "nearest", inline: "nearest" });
    }

    function show() {
      if (!built) slot.append(pane(view.title, (built = view.build())));
      onOpen(slot, built);
    }

    setShown(open.has(view.id));
  }
}

/** Each of `views` is `{ id, title, build }`. Returns the signal that holds the id shown. */
export function showTabs(views, first) {
  const shown = new Signal(viewsInAddress(views)[0] ?? first);
  views.forEach(({ id, title, build }, number) => {
    const key = String(number + 1);
    const buildOnce = () => slot.hasChildNodes() || fill(slot, build());
    const { slot, setShown } = addView({ id, title, key }, () => shown.set(id), buildOnce);
    shown.watch((current) => setShown(current === id));
    addEventListener("beforeprint", buildOnce); // all the tabs are printed
  });
  shown.watch((id) => putInAddress([id]));
  return shown;
}

/** A view that is built anew when the reader chooses another function, pass or round. */
export class ChangingView {
  #view = {};
  tools = html("div.contents");
  body = html("div.contents");

  /** Puts `view` in the place of the last. The keyboard's focus stays in the pane. */
  replace(view) {
    const hadFocus = [this.tools, this.body].some((part) => part.contains(document.activeElement));
    this.#view = view;
    fill(this.tools, view.tools);
    fill(this.body, view.body);
    if (hadFocus) focusWithin(this.body);
  }

  seek(line) {
    this.#view.seek?.(line);
  }
}
