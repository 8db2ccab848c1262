import { EPOCH_SLOTS } from "./parameters.ts";

const nowInSeconds = (): number => Math.floor(Date.now() / 1000);

/** A past leaves room for the validity intervals that dApps start a little before now. */
const AGE_AT_START = 3600;

export const epochOf = (slot: number): number => Math.floor(slot / EPOCH_SLOTS);

/** One slot a second, following the wall clock. */
export class Clock {
  private secondsAhead = 0;

  /** `systemStart` is the Unix time of slot 0, in seconds. */
  constructor(readonly systemStart = nowInSeconds() - AGE_AT_START) {}

  get slot(): number {
    return nowInSeconds() + this.secondsAhead - this.systemStart;
  }

  timeOf(slot: number): number {
    return this.systemStart + slot;
  }

  advance(seconds: number): void {
    if (!Number.isInteger(seconds) || seconds < 0) throw new Error("Time advances by a whole number of seconds");
    this.secondsAhead += seconds;
  }
}
