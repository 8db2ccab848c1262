import { atMost, duration } from "../figures.ts";
import type { JobName } from "../job-list.ts";
import { median, takeTurns } from "../turns.ts";
import { type Holder, newHolder } from "./holder.ts";
import { JOBS, type ScaleJob, sync } from "./jobs.ts";
import { Replay } from "./replay.ts";

const SIZES = [1000, 10_000];
const GOAL = 12;
const ROUNDS = { warmUp: 2, counted: 7 };

interface Cost {
  ms: number;
  bytes: number;
}

export async function runAtScale(names: JobName<"scale">[]): Promise<void> {
  const holders: Holder[] = [];
  const replay = new Replay();
  try {
    for (const size of SIZES) holders.push(await newHolder(size));
    for (const name of names)
      for (const job of JOBS[name]) {
        console.log(`${job.title}, at 10,000 outputs and assets against 1,000 (${name})`);
        const costs = await takeTurns(holders, ROUNDS, (holder, round) => turn(job, holder, round, replay));
        console.log(figure("time", costs, ({ ms }) => ms, duration));
        console.log(`${figure("memory", costs, ({ bytes }) => bytes, megabytes)}\n`);
      }
  } finally {
    replay.end();
    await Promise.all(holders.map((holder) => holder.close()));
  }
}

/** On a new instance, so that no earlier turn's cache helps and none of its memory counts. */
async function turn(job: ScaleJob, holder: Holder, round: number, replay: Replay): Promise<Cost> {
  const started = holder.start(job.service ?? "koios");
  if (!job.isSync) await sync(started);
  const work = job.prepare(started);
  const [recordedBefore, start] = [replay.recorded, performance.now()];
  const check = await work();
  const cost = { ms: performance.now() - start, bytes: started.memoryBytes() };
  if (round >= ROUNDS.warmUp && replay.recorded > recordedBefore) throw new Error("A timed turn reached the devnet.");
  await check();
  return cost;
}

function figure(what: string, costs: Cost[][], of: (cost: Cost) => number, format: (value: number) => string): string {
  const [small = NaN, large = NaN] = costs.map((turns) => median(turns.map(of)));
  return `  ${what} ${format(large)} | ${format(small)}: ${atMost(large / small, GOAL)}`;
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
