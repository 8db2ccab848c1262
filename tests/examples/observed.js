import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { startDevnet } from "../../devnet/index.ts";
import { deriveAddresses, parseAddress, txToJson } from "../../dist/npm/index.mjs";
import { Sandbox } from "../../examples/lib/sandbox.ts";
import { raw } from "../support/transactions.js";

/** Runs no script, so that a wrong transaction gets as far as the ledger. */
const TRUSTING_EVALUATOR = {
  evaluateTx: async (tx) =>
    txToJson(tx).witness_set.redeemers.map(({ tag, index }) => ({
      tag: tag.toUpperCase(),
      index: Number(index),
      budget: { mem: 3_000_000, steps: 2_000_000_000 },
    })),
};

/** What the ledger has under the wallet's first twenty payment keys of each kind, and in its reward account. */
async function holdingsOf(wallet, devnet) {
  const accountKey = raw(await wallet.cip104.getAccountPub()).hex;
  const keyOf = (address) => parseAddress(address).payment.keyHash;
  const keys = [false, true].flatMap((change) =>
    deriveAddresses(accountKey, { networkId: 0, count: 20, change }).map(keyOf),
  );
  const [stakeAddress] = await wallet.getRewardAddresses();
  const held = { lovelace: devnet.account(stakeAddress).rewards };
  for (const { assets } of devnet.utxos().filter(({ address }) => keys.includes(keyOf(address))))
    for (const [unit, quantity] of Object.entries(assets)) held[unit] = (held[unit] ?? 0n) + quantity;
  return held;
}

function difference(after, before) {
  const changes = Object.keys({ ...before, ...after }).map((unit) => [
    unit,
    (after[unit] ?? 0n) - (before[unit] ?? 0n),
  ]);
  return Object.fromEntries(changes.filter(([unit, change]) => change !== 0n || unit === "lovelace"));
}

/** Every transaction of an example passes through here. */
class ObservedSandbox extends Sandbox {
  /** In order: the title, the transaction as CSL reads it, and the outputs on the chain after it. */
  accepted = [];
  refused = [];

  constructor(devnet) {
    super(devnet, () => {});
    this.devnet = devnet;
  }

  async signAndSubmit(title, tx, signers) {
    const reviews = await Promise.all(signers.map(({ wallet }) => wallet.reviewTx(tx)));
    const holdings = () => Promise.all(signers.map(({ wallet }) => holdingsOf(wallet, this.devnet)));
    const before = await holdings();
    const id = await super.signAndSubmit(title, tx, signers);
    assert.ok(this.devnet.isOnChain(id), title);

    for (const [index, after] of (await holdings()).entries()) {
      const { net, warnings, scripts } = reviews[index];
      assert.deepEqual(net, difference(after, before[index]), title);
      assert.deepEqual(warnings, [], title);
      for (const { outcome } of scripts) assert.equal(outcome, "passed", title);
    }
    this.accepted.push({ title, tx: CSL.Transaction.from_hex(this.devnet.txCbor(id)), utxos: this.devnet.utxos() });
    return id;
  }

  /** Scalus must refuse it too, and for the same reason. */
  async expectRefusal(title, builder, signers, reason) {
    const before = this.devnet.utxos();
    await super.expectRefusal(title, builder, signers, reason);

    let tx = await builder.clone().evaluateWith(TRUSTING_EVALUATOR).complete();
    for (const { wallet } of signers) tx = await wallet.signTxReturnFullTx(tx, true);
    assert.throws(() => this.devnet.submit(tx), reason, title);
    assert.deepEqual(this.devnet.utxos(), before);
    this.refused.push(title);
  }
}

/** Runs an example against a new devnet. Gives what it returns, with the devnet and what was seen. */
export async function observe(t, example) {
  const devnet = await startDevnet();
  t.after(() => devnet.close());
  const sandbox = new ObservedSandbox(devnet);
  return { ...(await example(sandbox)), devnet, accepted: sandbox.accepted, refused: sandbox.refused };
}
