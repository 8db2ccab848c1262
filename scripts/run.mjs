// Entry point of every npm command. Plain JavaScript, because it runs before anything is installed.
import { installPackages } from "./lib/packages.mjs";

const [command] = process.argv.splice(2, 1);
installPackages(".");

const { register } = await import("tsx/esm/api");
register();
try {
  await import(`./${command}.ts`);
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
