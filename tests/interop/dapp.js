// Runs a bundled dApp's functions in a page, answers the wallet's prompts, and reads the outcome from the ledger.
import assert from "node:assert/strict";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { sumAssets } from "../../devnet/ledger/output.ts";
import { readTransaction } from "../../devnet/ledger/transaction.ts";
import { approve as approvePrompt, approveNext, nextPrompt, readReview } from "../../scripts/lib/browser-prompts.ts";
import { serveFiles } from "../../scripts/lib/playground.ts";
import { answered } from "../support/site.js";
import { ownUtxos, stakeAddress } from "./owner.js";

function difference(after, before) {
  const changes = Object.keys({ ...before, ...after }).map((unit) => [
    unit,
    (after[unit] ?? 0n) - (before[unit] ?? 0n),
  ]);
  return Object.fromEntries(changes.filter(([, change]) => change !== 0n));
}

/** All that is at the wallet's addresses and in its reward account. */
function holdings(devnet) {
  const assets = sumAssets(ownUtxos(devnet));
  return { ...assets, lovelace: assets.lovelace + devnet.account(stakeAddress).rewards };
}

/** Opens the dApp `name` on an origin of its own. */
export async function openDapp({ browser, devnet }, files, name) {
  const site = await serveFiles(files, { "content-security-policy": `connect-src 'self' data: ${devnet.url}` });
  const page = await browser.open(site.url);

  async function run(action, ...args) {
    const outcome = await page.evaluate(
      async (module, action, args) => {
        try {
          return JSON.stringify({ result: await (await import(module))[action](...args) });
        } catch (error) {
          return JSON.stringify({
            failure: error instanceof Error ? `${error}\n${error.stack}` : JSON.stringify(error),
          });
        }
      },
      `${site.url}/${name}.js`,
      action,
      args,
    );
    const { result, failure } = JSON.parse(outcome);
    if (failure) throw new Error(`${name}.${action} failed: ${failure}`);
    return result;
  }

  /** For an action that brings one prompt. Gives its result, and the prompt's text. */
  async function approve(action, ...args) {
    const approving = approveNext(browser);
    return { result: await answered(run(action, ...args), approving), shown: await approving };
  }

  async function reviewAndApprove() {
    const prompt = await nextPrompt(browser);
    const review = await readReview(prompt);
    await approvePrompt(prompt);
    return review;
  }

  /**
   * The one way that transactions are made here. The prompt's net effect must be the change on the ledger, and its
   * warnings above `info` exactly `warnings`. Gives the transactions as the ledger holds them, their `fee`, and `net`:
   * how the wallet's outputs changed, leaving the fee aside.
   */
  async function transactWarned(warnings, action, ...args) {
    const [before, heldBefore] = [sumAssets(ownUtxos(devnet)), holdings(devnet)];
    const [result, review] = await Promise.all([run(action, ...args), reviewAndApprove()]);
    const txs = [result].flat().map((txId) => {
      assert.ok(devnet.isOnChain(txId), `${txId} is not on the chain`);
      return readTransaction(fromHex(devnet.txCbor(txId)));
    });
    assert.deepEqual(review, { net: difference(holdings(devnet), heldBefore), warnings });
    const fee = txs.reduce((sum, tx) => sum + tx.fee, 0n);
    const net = difference(sumAssets(ownUtxos(devnet)), { ...before, lovelace: before.lovelace - fee });
    return { txs, tx: txs[0], fee, net };
  }

  const transact = (action, ...args) => transactWarned([], action, ...args);

  async function close() {
    await page.close();
    await site.close();
  }

  const connect = async () =>
    (await approve("connect", { blockfrostUrl: devnet.blockfrostUrl, systemStart: devnet.systemStart })).result;
  return { run, approve, transact, transactWarned, connect, close };
}
