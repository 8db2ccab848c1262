// `npm run build`, or `npm run build -- --quick`.
import { parseArgs } from "node:util";
import { buildAll } from "./lib/build-all.ts";

await buildAll(parseArgs({ options: { quick: { type: "boolean" } } }).values);
