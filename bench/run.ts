import { readFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { gzipSync } from "node:zlib";
import { type Job, US } from "./job.ts";
import { measure, type Measurement } from "./measure.ts";

const WASM_LIMIT_KB = 600;

/** Results that disagree are an error. A missed goal is only printed, since timings depend on the machine. */
export async function runBenchmark(names: string[]): Promise<void> {
  console.log(`${hardware()}\nTimes are medians of one call. Ratios are against the fastest peer.\n`);
  for (const name of names) {
    const { job }: { job: Job<unknown, unknown> } = await import(`./jobs/${name}.ts`);
    console.log(`${job.title} (${name})`);
    console.log(figures(job.goal, await measure(job)));
  }
  console.log(wasmSize());
}

function figures(goal: number, { rounds, medians }: Measurement): string {
  const peers = [...medians].filter(([name]) => name !== US).sort(([, a], [, b]) => a - b);
  const [fastest, time] = peers[0] ?? ["no peer", NaN];
  const ratio = time / (medians.get(US) ?? NaN);
  return [
    `  ${[...medians].map(([name, median]) => `${name} ${duration(median)}`).join(" | ")}`,
    `  ${ratio.toFixed(2)}× ${fastest}, goal ${goal}×: ${verdict(ratio >= goal)} (${rounds} turns each)\n`,
  ].join("\n");
}

function wasmSize(): string {
  const size = gzipSync(readFileSync(new URL("../dist/npm/core.wasm", import.meta.url)), { level: 9 }).length / 1000;
  return `core.wasm: ${size.toFixed(1)} kB gzipped, goal at most ${WASM_LIMIT_KB} kB: ${verdict(size <= WASM_LIMIT_KB)}`;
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

const duration = (ms: number): string => (ms < 1 ? `${(ms * 1000).toFixed(0)} µs` : `${ms.toFixed(2)} ms`);
const verdict = (met: boolean): string => (met ? "met" : "MISSED");
