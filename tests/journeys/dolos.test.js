import assert from "node:assert/strict";
import { test } from "node:test";
import { click, find } from "../../scripts/lib/browser-page.ts";
import { approveNext } from "../../scripts/lib/browser-prompts.ts";
import { restoreWallet } from "../../scripts/lib/browser-wallet.ts";
import { approveOwn } from "../support/approval.js";
import { skipWithoutDolos, startDolos } from "../support/dolos.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { enterprise, own } from "../support/keys.js";
import { lovelaceIn, payment, STRANGER, withWitnesses } from "../support/payments.js";
import { answered, call } from "../support/site.js";
import { balanceOf, entry, fillPayment, refreshUntil } from "./wallet-screens.js";

/** Long enough for a review and its yes on a busy machine. */
const BLOCK_SECONDS = 7;
const [BASE, ENTERPRISE] = [own.address(), enterprise(own.external())];

function declareTests(world) {
  test("restores, pays three times within one block, and follows the result", async (t) => {
    const { browser, wallet } = world;
    const firstOutputs = [{ address: ENTERPRISE, lovelace: 50n * ADA }];
    const dolos = await startDolos({ blockSeconds: BLOCK_SECONDS, firstOutputs });
    t.after(() => dolos.close());
    await Promise.all([dolos.fund(BASE, 100n * ADA), restoreWallet(wallet, { ...world.settings, url: dolos.url })]);
    await refreshUntil(wallet, balanceOf(150n * ADA));

    const site = await world.connect();
    const first = payment((await call(site, "getUtxos")).find((utxo) => lovelaceIn(utxo) === 100n * ADA));
    const signed = [];
    for (const tx of [first, payment(first.change, 3n * ADA)])
      signed.push(withWitnesses(tx, await answered(call(site, "signTx", tx.cbor), approveNext(browser))));
    // It takes both the second's change and the output whose transaction Dolos does not hold.
    await fillPayment(wallet, "120");
    await find(wallet, '//button[.="Review"][not(@disabled)]');

    await dolos.nextBlock();
    const ids = [await call(site, "submitTx", signed[0]), await call(site, "submitTx", signed[1])];
    await click(wallet, "Review");
    ids.push(...(await approveOwn(wallet)));
    await click(wallet, "Activity");
    for (const id of ids) await find(wallet, entry(id, "pending"));

    const block = await dolos.nextBlock();
    assert.deepEqual(await (await fetch(`${dolos.url}/blocks/${block.hash}/txs`)).json(), ids);
    for (const id of ids) await refreshUntil(wallet, entry(id, "confirmed"));
    assert.equal((await dolos.balance(STRANGER)).lovelace, 125n * ADA);
    assert.equal((await dolos.balance(ENTERPRISE)).lovelace, 0n);
    await click(wallet, "Home");
    await find(wallet, balanceOf((await dolos.balance(BASE)).lovelace));
  });
}

inEachBrowser("With the real Dolos", declareTests, { restore: false, skip: skipWithoutDolos });
