import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root } from "./paths.ts";

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
}

export function step(title: string): void {
  console.log(`▸ ${title}`);
}

/** Runs a command with its output shown, and throws if it fails. */
export function run(command: string, args: string[], { cwd = root, env }: RunOptions = {}): void {
  const { status, error } = spawnSync(command, args, { cwd, env: { ...process.env, ...env }, stdio: "inherit" });
  if (status !== 0) throw new Error(`Failed: ${command} ${args.join(" ")}${error ? ` (${error.message})` : ""}`);
}

/** Like `run`, but this process can do other work meanwhile. */
export async function runBeside(command: string, args: string[]): Promise<void> {
  const [status] = await once(spawn(command, args, { cwd: root, stdio: "inherit" }), "exit");
  if (status !== 0) throw new Error(`Failed: ${command} ${args.join(" ")}`);
}

/** What a command prints, or undefined if it is missing or fails. */
export function outputOf(command: string, args: string[]): string | undefined {
  const { status, stdout } = spawnSync(command, args, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  return status === 0 ? stdout.trim() : undefined;
}

/** The full path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export function putFirstOnPath(folder: string): void {
  process.env.PATH = `${folder}${delimiter}${process.env.PATH ?? ""}`;
}
