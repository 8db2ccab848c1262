import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { sumAssets } from "../../devnet/ledger/output.ts";
import type { BrowserName } from "../../scripts/lib/extension.ts";
import { ADA, checkBalance, lovelaceOf, spendAll, utxoHex } from "../account.ts";
import type { JobName } from "../job-list.ts";
import type { Untyped } from "../libraries.ts";
import type { Rounds } from "../turns.ts";
import { type Contender, OUTPUTS, type Stage } from "./stage.ts";

const CALLS_PER_TURN = 50;
const PAGE_LIMIT = 50;
/** For the browser to finish with a tab that was switched, a window that closed or a process that ended. */
const SETTLE_MS = 250;
const USER_DECLINED = 2;

export interface BrowserJob {
  title: string;
  /** How many times the bare extension's time Loupe may take. */
  goal: number | Record<BrowserName, number>;
  rounds: Rounds;
  /** It asks no backend, so Loupe takes one turn a round, on the network in view. */
  isOffline?: boolean;
  /** Checks the result, and gives the milliseconds that one call took. */
  turn(contender: Contender, round: number, stage: Stage): Promise<number>;
}

export const JOBS: Record<JobName<"browser">, BrowserJob> = {
  "warm-balance": {
    title: "A warm getBalance",
    goal: 2,
    rounds: { warmUp: 3, counted: 21 },
    async turn(contender) {
      await wake(contender);
      return timeBalance(contender, CALLS_PER_TURN);
    },
  },

  "warm-utxos": {
    title: `A warm page of getUtxos, ${PAGE_LIMIT} outputs`,
    goal: 2,
    rounds: { warmUp: 3, counted: 21 },
    async turn(contender, round) {
      await wake(contender);
      const page = round % (OUTPUTS / PAGE_LIMIT);
      const args = [null, { page, limit: PAGE_LIMIT }];
      const { ms, result } = await timeCalls(contender, CALLS_PER_TURN, "getUtxos", args);
      const all = contender.utxos?.map(utxoHex).sort();
      assert.deepEqual(result, all?.slice(page * PAGE_LIMIT, (page + 1) * PAGE_LIMIT) ?? args);
      return ms;
    },
  },

  "first-call": {
    title: "The first getBalance after the background was stopped",
    goal: { chrome: 2, firefox: 3 },
    rounds: { warmUp: 1, counted: 11 },
    async turn(contender, _round, stage) {
      await wake(contender);
      await stage.stopBackground(contender);
      await sleep(SETTLE_MS);
      return timeBalance(contender, 1);
    },
  },

  prompt: {
    title: "From signTx to a drawn prompt",
    goal: 2,
    rounds: { warmUp: 1, counted: 11 },
    async turn(contender, round, stage) {
      await wake(contender);
      await sleep(SETTLE_MS);
      // An output that no earlier round has spent, so that the wallet has yet to verify it.
      const spent = contender.utxos?.slice(round, round + 1);
      const [drawn, { startedAt, code }] = await Promise.all([
        stage.nextDrawn(),
        contender.page.evaluate(askForWindow, spent && spendAll(spent)),
      ]);
      if (spent) {
        const ada = (spent[0]?.assets.lovelace ?? 0n) / ADA;
        const shown = drawn.texts.map((text) => text.replace(/\s+/g, " "));
        assert.deepEqual([...shown, code], [new URL(contender.page.url()).origin, `−${ada} ADA`, USER_DECLINED]);
      }
      await sleep(SETTLE_MS);
      return drawn.at - startedAt;
    },
  },

  home: homeJob("running", async () => {}),
  "home-stopped": homeJob("stopped", (contender, stage) => stage.stopBackground(contender)),
};

function homeJob(background: string, prepare: (contender: Contender, stage: Stage) => Promise<void>): BrowserJob {
  return {
    title: `From opening the popup to Home's balance, from the cache, with the background ${background}`,
    goal: 2,
    rounds: { warmUp: 1, counted: 11 },
    isOffline: true,
    async turn(contender, _round, stage) {
      await wake(contender);
      await prepare(contender, stage);
      await sleep(SETTLE_MS);
      const drawing = stage.nextDrawn();
      // The backend answers nothing until then, so the figure can only be the cache's.
      const stopHolding = contender.devnet?.intercept(() => drawing.then(() => undefined));
      const [drawn, startedAt] = await Promise.all([drawing, contender.page.evaluate(openPopup, contender.popupUrl)]);
      stopHolding?.();
      if (contender.utxos)
        assert.equal(lovelaceOf(drawn.texts[0]?.split(/\s/)[0] ?? ""), sumAssets(contender.utxos).lovelace);
      await sleep(SETTLE_MS);
      return drawn.at - startedAt;
    },
  };
}

/** Runs in the page, and gives the time. */
function openPopup(url: string): number {
  const startedAt = Date.now();
  // With an opener, Chromium's driver would pause the page.
  window.open(url, "_blank", "noopener,popup,width=400,height=640");
  return startedAt;
}

async function wake(contender: Contender): Promise<void> {
  await contender.page.bringToFront();
  await timeCalls(contender, 5, "getBalance", []);
}

async function timeBalance(contender: Contender, calls: number): Promise<number> {
  const { ms, result } = await timeCalls(contender, calls, "getBalance", []);
  if (contender.utxos) checkBalance(result as string, contender.utxos);
  else assert.deepEqual(result, []);
  return ms;
}

/** Makes the calls one after another, by the page's own clock. All must give the same result. */
async function timeCalls({ page }: Contender, calls: number, method: string, args: unknown[]) {
  const { ms, distinct } = await page.evaluate(
    async (calls, method, args) => {
      const results = [];
      const start = performance.now();
      while (results.length < calls) results.push(await (window as Untyped).api[method](...args));
      const ms = (performance.now() - start) / calls;
      return { ms, distinct: [...new Set(results.map((result) => JSON.stringify(result)))] };
    },
    calls,
    method,
    args,
  );
  assert.equal(distinct.length, 1, `${method} gave results that differ.`);
  return { ms, result: JSON.parse(String(distinct[0])) as unknown };
}

/** Runs in the page. `code` is the refusal that follows when the probe closes the prompt. */
async function askForWindow(tx?: string): Promise<{ startedAt: number; code?: number }> {
  const { api } = window as Untyped;
  const startedAt = Date.now();
  try {
    await (tx ? api.signTx(tx) : api.openWindow());
    return { startedAt };
  } catch (error) {
    return { startedAt, code: (error as { code?: number }).code };
  }
}
