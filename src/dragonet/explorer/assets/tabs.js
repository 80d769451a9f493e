// Views one at a time. One is built when it is first shown, and all are for printing.

import { button } from "./controls.js";
import { fill, html } from "./dom.js";
import { focusWithin } from "./scrolling.js";
import { putInAddress, viewsInAddress } from "./shell.js";
import { Signal } from "./signal.js";

/** Each of `views` is `{ id, title, build }`. Returns the signal that holds the id shown. */
export function showTabs(views, first) {
  const shown = new Signal(viewsInAddress(views)[0] ?? first);
  views.forEach(({ id, title, build }, number) => {
    const key = String(number + 1);
    const tab = button([html("kbd", { "aria-hidden": true }, key), title], choose, key);
    const slot = html("div.slot", { id: `${id}-view` });
    const furnishOnce = () => slot.hasChildNodes() || fill(slot, build());

    function choose() {
      shown.set(id);
      if (document.activeElement !== tab) focusWithin(slot);
    }

    document.querySelector("nav").append(tab);
    document.querySelector("main").append(slot);
    shown.watch((current) => {
      tab.ariaPressed = current === id;
      slot.hidden = current !== id;
      if (current === id) furnishOnce();
    });
    addEventListener("beforeprint", furnishOnce);
  });
  shown.watch((id) => putInAddress([id]));
  return shown;
}
