// Input past each limit, sent to the extension's real background. Each refusal is timed, and a signature follows it.
import assert from "node:assert/strict";
import { ADDRESS } from "./account.ts";
import { duration, verdict } from "./figures.ts";
import { fromTests } from "./test-support.ts";

const { startWallet } = await fromTests("support/headless.js");
const { own } = await fromTests("support/keys.js");
const { assertSignedBy, fund, spend } = await fromTests("support/transactions.js");

const GOAL_MS = 1000;
const PROMPTS_PER_SITE = 8;

export async function runLimits(): Promise<void> {
  console.log("Refusing input past a limit, the slowest of three (limits)");
  const closers: (() => Promise<void>)[] = [];
  const { devnet, wallet, site } = await startWallet({ after: (close: () => Promise<void>) => closers.push(close) });
  const good = spend(fund(devnet));
  const assertSigns = async () => assertSignedBy(await site.approve("signTx", good.cbor), good, [own.external()]);

  async function timeRefusal(what: string, method: string, ...args: unknown[]): Promise<void> {
    let slowest = 0;
    for (let round = 0; round < 3; round++) {
      const deliver = site.prepare(method, ...args);
      const start = performance.now();
      await assert.rejects(deliver(), { code: -1, info: /limit/ });
      slowest = Math.max(slowest, performance.now() - start);
    }
    console.log(`  ${what}: ${duration(slowest)}, goal at most ${GOAL_MS} ms: ${verdict(slowest <= GOAL_MS)}`);
  }

  try {
    const cases: [string, string, ...unknown[]][] = [
      ["a transaction of 64 kB and a byte", "signTx", "00".repeat(2 ** 16 + 1)],
      ["a transaction of 10 MB", "signTx", "00".repeat(10e6)],
      ["a payload of 1 MB and a byte", "signData", ADDRESS, "00".repeat(2 ** 20 + 1)],
      // About the most that the bridge lets through.
      ["a payload of 16 MB", "signData", ADDRESS, "00".repeat(16e6)],
      ["a batch of 201", "signTxs", Array(201).fill(good.cbor)],
      ["a batch of a million", "signTxs", Array(1e6).fill("")],
      ["60,000 levels of nesting", "signTx", `84${"81".repeat(60_000)}00a0f5f6`],
    ];
    for (const [what, method, ...args] of cases) {
      await timeRefusal(what, method, ...args);
      await assertSigns();
    }

    let opened = wallet.nextPrompt();
    const waiting = Array.from({ length: PROMPTS_PER_SITE }, () =>
      assert.rejects(site.call("signData", ADDRESS, "00")),
    );
    await opened;
    await timeRefusal("a ninth waiting prompt", "signData", ADDRESS, "00");
    for (let left = waiting.length; left > 0; left--) {
      const prompt = await opened;
      opened = wallet.nextPrompt();
      prompt.close();
    }
    await Promise.all(waiting);
    await assertSigns();
    console.log();
  } finally {
    for (const close of closers) await close();
  }
}
