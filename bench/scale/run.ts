import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { atMost, duration } from "../figures.ts";
import type { JobName } from "../job-list.ts";
import { median, takeTurns } from "../turns.ts";
import { type Holder, newHolder, SIZES } from "./holder.ts";
import { JOBS, type ScaleJob, sync } from "./jobs.ts";
import { Replay } from "./replay.ts";

const GOAL = 12;
const ROUNDS = { warmUp: 2, counted: 7 };
/** V8 goes on sweeping after a collection. That would slow a short turn most, and flatter the ratio. */
const SWEEPING_MS = 150;

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

interface Cost {
  ms: number;
  bytes: number;
}

export async function runAtScale(names: JobName<"scale">[]): Promise<void> {
  if (names.includes("scale-fetcher")) await (await import("./fetcher.ts")).runFetcherAtScale();
  const ofExtension = names.filter((name) => name !== "scale-fetcher");
  if (ofExtension.length > 0) await runInBackground(ofExtension);
}

async function runInBackground(names: (keyof typeof JOBS)[]): Promise<void> {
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
  // Setting up a large wallet brings a full collection due, of a heap that is mostly the devnets and earlier turns.
  collectGarbage();
  await sleep(SWEEPING_MS);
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
