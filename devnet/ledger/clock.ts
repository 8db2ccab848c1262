import { EPOCH_SLOTS } from "./parameters.ts";

/** A past leaves room for the validity intervals that dApps start a little before now. */
const AGE_AT_START = 3600;

export const epochOf = (slot: number): number => Math.floor(slot / EPOCH_SLOTS);

/** One slot a second. */
export class Clock {
  /** The Unix time of slot 0, in seconds. */
  readonly systemStart: number;
  private secondsAhead = 0;

  /** `now` gives Unix milliseconds. */
  constructor(
    systemStart?: number,
    private readonly now = (): number => Date.now(),
  ) {
    this.systemStart = systemStart ?? Math.floor(now() / 1000) - AGE_AT_START;
  }

  get slot(): number {
    return Math.floor(this.now() / 1000) + this.secondsAhead - this.systemStart;
  }

  timeOf(slot: number): number {
    return this.systemStart + slot;
  }

  advance(seconds: number): void {
    if (!Number.isInteger(seconds) || seconds < 0) throw new Error("Time advances by a whole number of seconds");
    this.secondsAhead += seconds;
  }
}
