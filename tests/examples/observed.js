import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { startDevnet } from "../../devnet/index.ts";
import { txToJson } from "../../dist/npm/index.mjs";
import { Sandbox } from "../../examples/lib/sandbox.ts";

/** Runs no script, so that a wrong transaction gets as far as the ledger. */
const TRUSTING_EVALUATOR = {
  evaluateTx: async (tx) =>
    txToJson(tx).witness_set.redeemers.map(({ tag, index }) => ({
      tag: tag.toUpperCase(),
      index: Number(index),
      budget: { mem: 3_000_000, steps: 2_000_000_000 },
    })),
};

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
    const id = await super.signAndSubmit(title, tx, signers);
    assert.ok(this.devnet.isOnChain(id), title);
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
