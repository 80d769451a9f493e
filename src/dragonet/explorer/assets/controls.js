// Buttons and menus.

import { html, svg } from "./dom.js";

const ICONS = {
  first: "M4 3v10M12 3 7 8l5 5",
  back: "M10.5 3l-5 5 5 5",
  on: "M5.5 3l5 5-5 5",
  last: "M12 3v10M4 3l5 5-5 5",
  play: "M5 3v10l8-5z",
  pause: "M5.5 3v10M10.5 3v10",
  larger: "M3 8h10M8 3v10",
  smaller: "M3 8h10",
  fit: "M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3",
};

/** `key` presses it from the keyboard: see keys.js. */
export function button(content, click, key) {
  return html("button", { type: "button", click, "aria-keyshortcuts": key }, content);
}

export function icon(name) {
  const path = svg("path", { d: ICONS[name] });
  return svg("svg.icon", { viewBox: "0 0 16 16", "aria-hidden": true }, path);
}

export function iconButton(name, label, click, key) {
  const element = button(icon(name), click, key);
  element.title = element.ariaLabel = label;
  return element;
}

/** A menu that shows, and sets, a signal that holds the number of one of `names`. */
export function menu(label, names, choice) {
  const change = () => choice.set(element.selectedIndex);
  const options = names.map((name) => html("option", name));
  const element = html("select", { "aria-label": label, title: label, change }, options);
  choice.watch((number) => (element.selectedIndex = number));
  return element;
}

/** Like `menu`, with a button for each name. */
export function switcher(label, names, choice) {
  const buttons = names.map((name, number) => button(name, () => choice.set(number)));
  choice.watch((chosen) => buttons.forEach((each, at) => (each.ariaPressed = at === chosen)));
  return html("div.joined", { role: "group", "aria-label": label }, buttons);
}
