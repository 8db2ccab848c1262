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
    console.log(figures(job, await measure(job)));
  }
  console.log(wasmSize());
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
