// Diagnostics, and words in place of a view that has nothing to show.

import { html } from "./dom.js";

export function diagnostic({ severity, message, excerpt, notes }) {
  return html(
    `div.diagnostic.${severity}`,
    html("p", html("strong", `${severity}: `), message),
    excerpt && sourceExcerpt(excerpt),
    notes.map((note) => html("p.note", note)),
  );
}

/** A source line over its carets. It may scroll, so the keyboard must reach it. */
export function sourceExcerpt(text) {
  return html("pre", { tabindex: 0 }, text);
}

export function placeholder(text) {
  return html("p.placeholder", text);
}

/** The view of `data`, or why the generator left it out. */
export function unlessRefused(data, build) {
  return data.refusal ? { body: html("div.padded", data.refusal.map(diagnostic)) } : build(data);
}
