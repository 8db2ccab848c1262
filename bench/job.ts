export const US = "Loupe";

export interface Job<Input, Result> {
  title: string;
  /** How many times as fast as the fastest peer we mean to be. */
  goal: number;
  /** One by default. Enough for a turn to last some milliseconds. */
  callsPerTurn?: number;
  /** Gives an input never seen before, so that no cache can help. Not timed. */
  newInput(): Input;
  /** Runs before each call, to put the input where a fetcher finds it. */
  prepare?(input: Input): void;
  /** Ours is named `US`. */
  contenders: Record<string, (input: Input) => Result | Promise<Result>>;
  /** Contenders that are our own glue on a library with no call for this job, or that skip part of it. The goal is not theirs. */
  standIns?: string[];
  /** What must be equal in all results, where their bytes may differ. Not timed. */
  meaning?(result: Result, input: Input): unknown;
  /** Runs after the last round, to undo what the job set up. */
  end?(): Promise<void>;
}
