// `npm run bench`. It takes `--no-build`, and the names of the jobs to run: all of them by default.
import { parseArgs } from "node:util";
import { chooseJobs } from "../bench/job-list.ts";
import { buildPackage } from "./lib/build-all.ts";
import { installPackages } from "./lib/packages.mjs";

const { values, positionals } = parseArgs({ options: { "no-build": { type: "boolean" } }, allowPositionals: true });
const jobs = chooseJobs(positionals);
if (!values["no-build"]) await buildPackage();
installPackages("bench");

// Loaded only now, because it needs the build and the packages.
const { runBenchmark } = await import("../bench/run.ts");
await runBenchmark(jobs);
