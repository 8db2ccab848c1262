// Runs each program of examples/, and reads the ledger afterwards.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { test } from "node:test";
import { promisify } from "node:util";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import escrow from "../../examples/escrow.ts";
import linkedList from "../../examples/linked-list.ts";
import multisig from "../../examples/multisig.ts";
import nft from "../../examples/nft.ts";
import withdrawZero from "../../examples/withdraw-zero.ts";
import { root } from "../../scripts/lib/paths.ts";
import { ADA } from "../support/transactions.js";
import { observe } from "./observed.js";

const FUNDS = 1000n * ADA;
const hex = (text) => Buffer.from(text).toString("hex");
const feeOf = (tx) => BigInt(tx.body().fee().to_str());

const tokensOf = (utxos, policyId) =>
  utxos.flatMap(({ assets }) => Object.entries(assets)).filter(([unit]) => unit.startsWith(policyId));

function metadataOf(tx, label) {
  const value = tx.auxiliary_data().metadata().get(CSL.BigNum.from_str(label));
  return JSON.parse(CSL.decode_metadatum_to_json_str(value, CSL.MetadataJsonSchema.BasicConversions));
}

test("nft: the collector holds the policy's only token, and the first mint states the royalty", async (t) => {
  const { devnet, accepted, refused, artist, collector, policyId } = await observe(t, nft);
  const unit = policyId + hex("Harbour");
  assert.deepEqual(
    accepted.map(({ utxos }) => tokensOf(utxos, policyId)),
    [[[policyId, 1n]], [[unit, 1n]]],
  );
  assert.equal(devnet.balance(collector.address)[unit], 1n);

  const royalty = metadataOf(accepted[0].tx, "777");
  assert.deepEqual([royalty.rate, royalty.addr.join("")], ["0.05", artist.address]);
  const { name, image } = metadataOf(accepted[1].tx, "721")[policyId].Harbour;
  assert.equal(name, "Harbour at dawn");
  assert.equal(image.join(""), "ipfs://bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi");
  assert.equal(refused.length, 2);
});

test("multisig: two signatures pay the supplier, and the treasury keeps the rest", async (t) => {
  const { devnet, accepted, refused, treasury, supplier } = await observe(t, multisig);
  const { tx } = accepted.at(-1);
  assert.equal(tx.witness_set().vkeys().len(), 2);
  assert.deepEqual(devnet.balance(supplier.address), { lovelace: FUNDS + 30n * ADA });
  assert.deepEqual(devnet.balance(treasury), { lovelace: 70n * ADA - feeOf(tx) });
  assert.equal(refused.length, 1);
});

test("escrow: the price is locked with the token, then goes to the seller as the token is burnt", async (t) => {
  const { devnet, accepted, refused, address, unit, seller } = await observe(t, escrow);
  const [opening, release] = accepted;
  assert.deepEqual(
    opening.utxos.filter((utxo) => utxo.address === address).map(({ assets }) => assets),
    [{ lovelace: 50n * ADA, [unit]: 1n }],
  );
  assert.deepEqual(devnet.utxos(address), []);
  assert.deepEqual(tokensOf(devnet.utxos(), unit), []);
  assert.deepEqual(devnet.balance(seller.address), { lovelace: FUNDS + 50n * ADA - feeOf(release.tx) });
  assert.equal(refused.length, 3);
});

test("withdraw-zero: one transaction, with one withdrawal of zero, pays all three", async (t) => {
  const { devnet, accepted, refused, address, stakeAddress, payees } = await observe(t, withdrawZero);
  const { tx } = accepted.at(-1);
  assert.deepEqual(tx.body().withdrawals().to_js_value(), { [stakeAddress]: "0" });
  const tags = JSON.parse(tx.witness_set().redeemers().to_json()).map(({ tag }) => tag);
  assert.deepEqual(tags.sort(), ["Reward", "Spend", "Spend", "Spend"]);
  assert.deepEqual(devnet.utxos(address), []);
  assert.deepEqual(
    payees.map((payee) => devnet.balance(payee.address)),
    Array(3).fill({ lovelace: FUNDS + 20n * ADA }),
  );
  assert.ok(devnet.account(stakeAddress).registered);
  assert.equal(refused.length, 2);
});

test("linked-list: the links lead through every node after each step, and nothing is left", async (t) => {
  const { devnet, accepted, refused, address, policyId } = await observe(t, linkedList);

  function walk(utxos) {
    const keys = [];
    let key = "";
    do {
      const node = utxos.find(({ assets }) => assets[policyId + hex(`Node${key}`)] === 1n);
      assert.equal(node.address, address);
      keys.push(key || "root");
      key = Buffer.from(CSL.PlutusData.from_hex(node.inlineDatum).as_list().get(1).as_bytes()).toString();
    } while (key && keys.length <= utxos.length);
    assert.equal(tokensOf(utxos, policyId).length, keys.length);
    return keys.join(" ");
  }

  const changes = accepted.slice(1);
  assert.deepEqual(
    changes.slice(0, -1).map(({ utxos }) => walk(utxos)),
    ["root", "root b", "root a b", "root a b c", "root a c", "root a", "root"],
  );
  assert.deepEqual(devnet.utxos(address), []);
  assert.deepEqual(tokensOf(devnet.utxos(), policyId), []);
  for (const { title, tx } of changes) assert.equal(tx.witness_set().plutus_scripts()?.len() ?? 0, 0, title);
  assert.equal(refused.length, 3);
});

test("run.ts runs the example that is named, and prints each step", async () => {
  const args = ["--import", "tsx", "examples/run.ts", "multisig"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root });
  assert.match(stdout, /^Pay with one signature: refused\./m);
  assert.match(stdout, /^Pay with two signatures: [0-9a-f]{64}$/m);
});
