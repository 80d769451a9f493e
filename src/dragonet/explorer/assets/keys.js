// The keyboard. A key presses the button that names it in `aria-keyshortcuts`; of several such
// buttons, the one nearest to the focus.

const SIDEWAYS = { ArrowLeft: -80, ArrowRight: 80 };

export function pressShortcut(event) {
  if (!isShortcut(event)) return;
  if (event.shiftKey && event.key in SIDEWAYS) {
    event.target.closest(".scroll")?.scrollBy(SIDEWAYS[event.key], 0);
    return;
  }
  const control = nearestControl(event.target, event.key);
  if (control) event.preventDefault();
  control?.click();
}

/** Whether the key is not the browser's, nor that of a field or a dialog. */
export function isShortcut(event) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return false;
  if (event.target.closest("textarea, dialog")) return false;
  if (event.target.closest("select")) return event.key in SIDEWAYS;
  return !event.target.closest("input") || event.key.length === 1;
}

function nearestControl(focus, key) {
  const controls = [...document.querySelectorAll("[aria-keyshortcuts]")].filter(
    (control) => control.getAttribute("aria-keyshortcuts") === key && control.checkVisibility(),
  );
  for (let scope = focus; scope; scope = scope.parentElement) {
    const found = controls.find((control) => scope.contains(control));
    if (found) return found;
  }
}
