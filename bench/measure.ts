import { isDeepStrictEqual } from "node:util";
import { freeOwned } from "./freeing.ts";
import { type Job, US } from "./job.ts";
import { median, shuffled } from "./turns.ts";

const WARM_UP_MS = 500;
const MEASURE_MS = 4000;
const FEWEST_ROUNDS = 7;

export interface Measurement {
  rounds: number;
  /** Milliseconds a call, by contender. */
  medians: Map<string, number>;
}

export async function measure<Input, Result>(job: Job<Input, Result>): Promise<Measurement> {
  let rounds: Map<string, number>[];
  try {
    await playRounds(job, WARM_UP_MS, 1);
    rounds = await playRounds(job, MEASURE_MS, FEWEST_ROUNDS);
  } finally {
    await job.end?.();
  }
  const medianOf = (name: string): number => median(rounds.flatMap((round) => round.get(name) ?? []));
  return { rounds: rounds.length, medians: new Map(Object.keys(job.contenders).map((name) => [name, medianOf(name)])) };
}

async function playRounds<Input, Result>(job: Job<Input, Result>, duration: number, fewest: number) {
  const rounds: Map<string, number>[] = [];
  const end = performance.now() + duration;
  while (rounds.length < fewest || performance.now() < end) rounds.push(await playRound(job));
  return rounds;
}

/** Each contender takes one turn, on the same new inputs. */
async function playRound<Input, Result>(job: Job<Input, Result>): Promise<Map<string, number>> {
  const inputs = Array.from({ length: job.callsPerTurn ?? 1 }, () => job.newInput());
  freeOwned();
  const times = new Map<string, number>();
  const results = new Map<string, Result[]>();
  // Shuffled, so that none always inherits the same neighbour's garbage.
  for (const [name, contender] of shuffled(Object.entries(job.contenders))) {
    const answers: Result[] = [];
    const start = performance.now();
    for (const input of inputs) {
      job.prepare?.(input);
      answers.push(await contender(input));
      freeOwned();
    }
    times.set(name, (performance.now() - start) / inputs.length);
    results.set(name, answers);
  }
  checkAgreement(job, inputs, results);
  return times;
}

function checkAgreement<Input, Result>(job: Job<Input, Result>, inputs: Input[], results: Map<string, Result[]>): void {
  const meanings = (name: string): unknown[] | undefined =>
    results.get(name)?.map((result, call) => (job.meaning ? job.meaning(result, inputs[call] as Input) : result));
  const ours = meanings(US);
  for (const name of results.keys())
    if (name !== US && !isDeepStrictEqual(meanings(name), ours))
      throw new Error(`${job.title}: the results of ${US} and ${name} differ.`);
  freeOwned();
}
