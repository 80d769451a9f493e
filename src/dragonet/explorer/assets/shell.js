// What every page has: its data, the theme, the list of keys, and the view named in its address.

import { pressShortcut } from "./keys.js";

export const pageData = JSON.parse(document.getElementById("data").textContent);

const dialog = document.querySelector("dialog");
document.getElementById("help").addEventListener("click", () => dialog.showModal());
document.getElementById("theme").addEventListener("click", switchTheme);
document.addEventListener("keydown", pressShortcut);

function switchTheme() {
  const { dataset } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? preferred) === "dark" ? "light" : "dark";
}

/** The ids of those `views` that the address names, as in `page.html#source,lir`. */
export function viewsInAddress(views) {
  const ids = location.hash.slice(1).split(",");
  return ids.filter((id) => views.some((view) => view.id === id));
}

export function putInAddress(ids) {
  try {
    history.replaceState(null, "", `#${ids.join(",")}`);
  } catch {
    // A page in a preview's frame may have no address of its own.
  }
}
