// Entry point of every npm command. Plain JavaScript, because it runs before anything is installed.
import { existsSync } from "node:fs";
import { installPackages } from "./lib/packages.mjs";

const [command] = process.argv.splice(2, 1);
// Before "prepare", npm has mostly just installed the packages itself.
if (command !== "prepare" || !existsSync("node_modules/tsx")) installPackages(".");

const { register } = await import("tsx/esm/api");
register();
try {
  await import(`./${command}.ts`);
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
