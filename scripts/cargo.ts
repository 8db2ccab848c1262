// `npm run cargo -- <arguments>`: cargo with the toolchain and the cache that the other commands use.
import { setUpRust } from "./lib/rust.ts";
import { run } from "./lib/shell.ts";

setUpRust();
run("cargo", process.argv.slice(2));
