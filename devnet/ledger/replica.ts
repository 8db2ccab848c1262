import { play, type Chain } from "./chain.ts";
import { State, type Block } from "./state.ts";
import type { View } from "./view.ts";

/** A server that stays `lag` blocks behind the chain. It plays each block once, unless a rollback reaches it. */
export class Replica implements View {
  state = new State();
  tip: Block;
  readonly clock;
  readonly networkMagic;
  readonly withheld;
  private played = 0;

  constructor(
    private readonly chain: Chain,
    private readonly lag: number,
  ) {
    ({ tip: this.tip, clock: this.clock, networkMagic: this.networkMagic, withheld: this.withheld } = chain);
  }

  get pending(): State {
    return this.chain.pending;
  }

  submit(bytes: Buffer): string {
    return this.chain.submit(bytes);
  }

  catchUp(): this {
    const { events, state, tip } = this.chain;
    // The services show no chain shorter than this.
    const height = Math.max(tip.height - this.lag, Math.min(tip.height, 1));
    if (this.tip.height > height || !state.blocksByHash.has(this.tip.hash))
      [this.state, this.played] = [new State(), 0];
    while (this.state.blocks.length <= height) {
      const event = events[this.played++];
      if (!event) throw new Error(`The chain has no block ${height}`);
      play(event, this.state);
      if (typeof event !== "function") this.tip = event;
    }
    return this;
  }
}
