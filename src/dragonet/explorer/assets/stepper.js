// Buttons and a slider that move through the steps from 0 to a last one.

import { icon, iconButton } from "./controls.js";
import { clamp, fill, html } from "./dom.js";

const PLAY_MILLISECONDS = 900;

export class Stepper {
  #slider = html("input", { type: "range", min: 0, "aria-label": "Step" });
  #count = html("span.count");
  #play = iconButton("play", "Play or pause (p)", () => this.#toggle(), "p");
  #timer = null;
  #onStep;
  step = 0;
  last = 0;

  /** `onStep` is called when the reader moves, and not by `show`. */
  constructor(onStep) {
    this.#onStep = onStep;
    this.#slider.addEventListener("input", () => this.#jump(this.#slider.valueAsNumber));
    const buttons = html(
      "div.joined",
      iconButton("first", "First step (Home)", () => this.#jump(0), "Home"),
      iconButton("back", "Step back (←)", () => this.#jump(this.step - 1), "ArrowLeft"),
      this.#play,
      iconButton("on", "Step on (→)", () => this.#jump(this.step + 1), "ArrowRight"),
      iconButton("last", "Last step (End)", () => this.#jump(this.last), "End"),
    );
    const group = { role: "group", "aria-label": "Steps" };
    this.element = html("div.stepper", group, buttons, this.#slider, this.#count);
  }

  show(step, last = this.last) {
    this.#slider.max = this.last = last;
    this.#slider.value = this.step = clamp(step, 0, last);
    fill(this.#count, `${this.step} / ${last}`);
  }

  go(step, last = this.last) {
    this.show(step, last);
    this.#onStep(this.step);
  }

  play() {
    this.pause();
    if (this.step === this.last) this.go(0);
    fill(this.#play, icon("pause"));
    this.#timer = setInterval(() => {
      this.go(this.step + 1);
      if (this.step === this.last || !this.element.checkVisibility()) this.pause();
    }, PLAY_MILLISECONDS);
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = null;
    fill(this.#play, icon("play"));
  }

  #toggle() {
    if (this.#timer) this.pause();
    else this.play();
  }

  #jump(step) {
    this.pause();
    this.go(step);
  }
}
