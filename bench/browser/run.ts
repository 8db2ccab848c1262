import type { BrowserName } from "../../scripts/lib/extension.ts";
import { atMost, duration } from "../figures.ts";
import type { JobName } from "../job-list.ts";
import { fromTests } from "../test-support.ts";
import { median, takeTurns } from "../turns.ts";
import { JOBS } from "./jobs.ts";
import { type Stage, withStage } from "./stage.ts";

const { browsers } = await fromTests("support/journey.js");

export async function runInBrowsers(names: JobName<"browser">[]): Promise<void> {
  for (const browser of browsers) {
    await withStage(browser, async (stage) => {
      for (const name of names) await runJob(name, browser, stage);
    });
  }
}

async function runJob(name: JobName<"browser">, browser: BrowserName, stage: Stage): Promise<void> {
  const { title, goal, rounds, isOffline, turn } = JOBS[name];
  console.log(`${title}, in ${stage.version} (${name})`);
  const contenders = isOffline ? [stage.bare, stage.loopback] : [stage.bare, stage.remote, stage.loopback];
  const times = await takeTurns(contenders, rounds, (contender, round) => turn(contender, round, stage));
  const [bare = NaN, loupe = NaN, loopback] = times.map(median);
  console.log(`  Loupe ${duration(loupe)} | bare ${duration(bare)}`);
  console.log(
    `  ${atMost(loupe / bare, typeof goal === "number" ? goal : goal[browser])} (${rounds.counted} turns each)`,
  );
  if (loopback) console.log(`  ${(loopback / bare).toFixed(2)}× with a backend on loopback, ${duration(loopback)}`);
  console.log();
}
