// A value that tells its watchers when it changes.

export class Signal {
  #watchers = [];

  constructor(value) {
    this.value = value;
  }

  set(value) {
    if (value === this.value) return;
    this.value = value;
    for (const watcher of this.#watchers) watcher(value);
  }

  /** The value numbers one of `items`. If that fails `test`, turns to the first that passes. */
  turnTo(items, test) {
    const number = items.findIndex(test);
    if (number >= 0 && !test(items[this.value])) this.set(number);
  }

  onChange(watcher) {
    this.#watchers.push(watcher);
  }

  /** Calls `watcher` now, and after each change. */
  watch(watcher) {
    this.onChange(watcher);
    watcher(this.value);
  }
}
