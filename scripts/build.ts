// `npm run build`. It takes `--quick`, and `--only extension` or `--only package`.
import { parseArgs } from "node:util";
import { buildAll, buildExtension, buildPackage } from "./lib/build-all.ts";

const { quick, only = "all" } = parseArgs({ options: { quick: { type: "boolean" }, only: { type: "string" } } }).values;
const build = { all: buildAll, extension: buildExtension, package: buildPackage }[only];
if (!build) throw new Error('--only takes "extension" or "package".');
await build({ quick });
