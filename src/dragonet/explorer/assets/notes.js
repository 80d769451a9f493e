// Diagnostics, and words in place of a view that has nothing to show.

import { html } from "./dom.js";

export function diagnostic({ severity, message, excerpt, notes }) {
  return html(
    `div.diagnostic.${severity}`,
    html("p", html("strong", `${severity}: `), message),
    excerpt && html("pre", excerpt),
    notes.map((note) => html("p.note", note)),
  );
}

export function placeholder(text) {
  return html("p.placeholder", text);
}

/** The view of `data`, or why the generator left it out. */
export function unlessRefused(data, build) {
  return data.refusal ? { body: html("div.padded", data.refusal.map(diagnostic)) } : build(data);
}
