// The collections of a run, each step by step.

import { menu } from "./controls.js";
import { fill, html, plural } from "./dom.js";
import { heapPicture } from "./heap-picture.js";
import { placeholder } from "./notes.js";
import { reveal, scroller } from "./scrolling.js";
import { Signal } from "./signal.js";
import { Stepper } from "./stepper.js";

/** `showLine` is given the line that allocated the object of each step, or 0. */
export function heapView({ words, ending, collections }, showLine) {
  const setting = `Cheney's collector at -O0, with two spaces of ${plural(words / 2, "word")}. ${ending}`;
  if (collections.length === 0) return { body: placeholder(`There was no collection. ${setting}`) };
  const chosen = new Signal(0);
  const sentence = html("p.sentence", { role: "status" });
  const picture = scroller("The heap");

  const stepper = new Stepper((now) => {
    const collection = collections[chosen.value];
    fill(sentence, collection.steps[now].text);
    fill(picture, heapPicture(collection, words / 2, now));
    reveal(picture.querySelector(".updated") ?? picture.querySelector(".marker"));
    showLine(collection.steps[now].line, picture);
  });
  chosen.watch((number) => stepper.go(0, collections[number].steps.length - 1));

  const names = collections.map((_, number) => `Collection ${number + 1} of ${collections.length}`);
  return {
    tools: [menu("Collection", names, chosen), stepper.element],
    body: [sentence, picture, html("p.status.faint", setting)],
  };
}
