/** A clock that stands still while there is work to do, and then jumps to the next timer, so no test really waits. */
export class SkippingClock {
  #now = Date.now();
  #timers = [];
  #working = 0;

  now = () => this.#now;

  setTimeout = (callback, ms) => {
    this.#timers.push({ callback, at: this.#now + ms });
    this.#timers.sort((one, other) => one.at - other.at);
    this.#skipOnceIdle();
  };

  sleep(ms) {
    return new Promise((resolve) => this.setTimeout(resolve, ms));
  }

  advance(ms) {
    this.#now += ms;
    while (this.#timers[0]?.at <= this.#now) this.#timers.shift().callback();
  }

  /** Holds the clock until `work` ends. */
  async during(work) {
    this.#working++;
    try {
      return await work();
    } finally {
      this.#working--;
      this.#skipOnceIdle();
    }
  }

  #skipOnceIdle() {
    setImmediate(() => {
      if (this.#working > 0 || this.#timers.length === 0) return;
      this.advance(this.#timers[0].at - this.#now);
      this.#skipOnceIdle();
    });
  }
}
