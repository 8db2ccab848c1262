// Runs the test files named, in that order. `node --test` would sort them.
import { availableParallelism } from "node:os";
import { run } from "node:test";
import { spec } from "node:test/reporters";

// A browser test keeps a core busy, so more at once than there are cores only slows each.
const MOST_AT_ONCE = 4;
const concurrency = Math.min(availableParallelism(), MOST_AT_ONCE);

run({ files: process.argv.slice(2), concurrency })
  .on("test:fail", () => (process.exitCode = 1))
  .compose(new spec())
  .pipe(process.stdout);
