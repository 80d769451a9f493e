// Regions that scroll, and bringing things into view within them.

import { html } from "./dom.js";

const MARGIN = 36; // pixels at an edge, where a table's headings may cover things

export function scroller(label, ...children) {
  return html("div.scroll", { tabindex: 0, role: "group", "aria-label": label }, children);
}

/** Gives the keyboard to the first region that shows in `root`. */
export function focusWithin(root) {
  const regions = [...root.querySelectorAll(".scroll")];
  regions.find((region) => region.checkVisibility())?.focus({ preventScroll: true });
}

/** Centres an element, or the first of a list unless one is in view. Only their region moves. */
export function reveal(target) {
  const elements = [target].flat();
  const region = elements[0]?.closest(".scroll");
  if (!region?.checkVisibility()) return;
  const frame = region.getBoundingClientRect();
  const shifts = elements.map((element) => {
    const box = element.getBoundingClientRect();
    return {
      left: shift(box.left - frame.left, box.width, region.clientWidth),
      top: shift(box.top - frame.top, box.height, region.clientHeight),
    };
  });
  if (elements[0].matches(".row, tr")) for (const each of shifts) each.left = 0;
  if (shifts.every(({ left, top }) => left || top)) region.scrollBy(shifts[0]);
}

/** How far to scroll along one axis. What is too large to centre is shown from its start. */
function shift(start, size, room) {
  if (start >= MARGIN && start + size <= room) return 0;
  return start - Math.max(MARGIN, (room - size) / 2);
}
