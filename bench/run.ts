import { readFileSync, statSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { extensionFolder } from "../scripts/lib/extension.ts";
import { duration, verdict } from "./figures.ts";
import type { ChosenJobs } from "./job-list.ts";
import { type Job, US } from "./job.ts";
import { measure, type Measurement } from "./measure.ts";

const PAGE_SCRIPTS_LIMIT_KB = 6;

/**
 * Wrong results are an error. A missed goal is only printed, since timings depend on the machine.
 * Each kind of job is loaded only if it was chosen, since it needs its own part of the build.
 */
export async function runBenchmark(jobs: ChosenJobs): Promise<void> {
  console.log(`${hardware()}\nTimes are medians of one call.\n`);
  for (const name of jobs.library) {
    const { job }: { job: Job<unknown, unknown> } = await import(`./jobs/${name}.ts`);
    console.log(`${job.title} (${name})`);
    console.log(figures(job, await measure(job)));
  }
  if (jobs.library.length > 0) console.log(`${wasmSize()}\n`);
  if (jobs.browser.length > 0) await (await import("./browser/run.ts")).runInBrowsers(jobs.browser);
  if (jobs.scale.length > 0) await (await import("./scale/run.ts")).runAtScale(jobs.scale);
  if (jobs.requests.length > 0) await (await import("./requests/run.ts")).runRequests(jobs.requests);
  if (jobs.other.includes("lists")) await (await import("./browser/lists.ts")).runLists();
  if (jobs.other.includes("new-block")) await (await import("./new-block.ts")).runNewBlock();
  if (jobs.other.includes("limits")) await (await import("./limits.ts")).runLimits();
  if (jobs.other.includes("page-scripts")) console.log(pageScriptsSize());
}

function figures({ goal, standIns = [] }: Job<unknown, unknown>, { rounds, medians }: Measurement): string {
  const others = [...medians].filter(([name]) => name !== US).sort(([, a], [, b]) => a - b);
  const ratios = others.map(([name, time]) => ({ name, ratio: time / (medians.get(US) ?? NaN) }));
  const peer = ratios.find(({ name }) => !standIns.includes(name)) ?? { name: "no peer", ratio: NaN };
  const standIn = ratios.find(({ name }) => standIns.includes(name));
  return [
    `  ${[...medians].map(([name, median]) => `${name} ${duration(median)}`).join(" | ")}`,
    `  ${peer.ratio.toFixed(2)}× ${peer.name}, goal ${goal}×: ${verdict(peer.ratio >= goal)} (${rounds} turns each)`,
    standIn ? `  ${standIn.ratio.toFixed(2)}× the fastest stand-in, ${standIn.name}\n` : "",
  ].join("\n");
}

function wasmSize(): string {
  const size = gzipSync(readFileSync(new URL("../dist/npm/core.wasm", import.meta.url)), { level: 9 }).length / 1000;
  return `core.wasm: ${size.toFixed(1)} kB gzipped`;
}

function pageScriptsSize(): string {
  const sizeOf = (file: string): number => statSync(join(extensionFolder("chrome"), file)).size;
  const size = (sizeOf("injected.js") + sizeOf("bridge.js")) / 1000;
  const goal = `goal at most ${PAGE_SCRIPTS_LIMIT_KB} kB: ${verdict(size <= PAGE_SCRIPTS_LIMIT_KB)}`;
  return `The scripts put into every page (page-scripts)\n  injected.js and bridge.js: ${size.toFixed(2)} kB, ${goal}`;
}

function hardware(): string {
  return [
    cpus()[0]?.model ?? "Unknown processor",
    `${availableParallelism()} cores`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${process.platform} ${process.arch}`,
    `Node ${process.versions.node}`,
    `load ${loadavg()[0]?.toFixed(1)}`,
  ].join(", ");
}
