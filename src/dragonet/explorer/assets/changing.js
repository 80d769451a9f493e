// A view that is built anew when the reader chooses another function, pass or round.

import { fill, html } from "./dom.js";
import { focusWithin } from "./scrolling.js";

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
