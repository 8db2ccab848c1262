// `npm run bench`. It takes `--no-build`, and the names of the jobs to run: all of them by default.
import { parseArgs } from "node:util";
import { chooseJobs } from "../bench/job-list.ts";
import { buildExtension, buildPackage } from "./lib/build-all.ts";
import { installPackages } from "./lib/packages.mjs";

const { values, positionals } = parseArgs({ options: { "no-build": { type: "boolean" } }, allowPositionals: true });
const jobs = chooseJobs(positionals);
const { library, ...ofExtension } = jobs;
if (!values["no-build"]) {
  const needsPackage = jobs.requests.includes("request-table") || jobs.scale.includes("scale-fetcher");
  if (library.length > 0 || needsPackage) await buildPackage();
  if (Object.values(ofExtension).flat().length > 0) await buildExtension();
}
if (library.length > 0) installPackages("bench");

// Loaded only now, because it needs the build and the packages.
const { runBenchmark } = await import("../bench/run.ts");
await runBenchmark(jobs);
