// Diagnostics, and words in place of a view that has nothing to show.

import { html } from "./dom.js";

export function diagnostic({ severity, message, excerpt, notes }) {
  const heading = html("p", html("strong", `${severity}: `), message);
  return html(`div.diagnostic.${severity}`, heading, excerptAndNotes(excerpt, notes));
}

/** The excerpt is a source line over its carets. It may scroll, so the keyboard must reach it. */
export function excerptAndNotes(excerpt, notes) {
  const lines = notes.map((note) => html("p.note", note));
  return [excerpt && html("pre", { tabindex: 0 }, excerpt), lines];
}

export function placeholder(text) {
  return html("p.placeholder", text);
}

/** The view of `data`, or why the generator left it out. */
export function unlessRefused(data, build) {
  return data.refusal ? { body: html("div.padded", data.refusal.map(diagnostic)) } : build(data);
}
