// A key holder who writes transactions field by field, so that a test can make each one wrong in just one way.
import { randomBytes } from "node:crypto";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { startDevnet } from "../../devnet/index.ts";
import { decode, encode, fromHex } from "../../devnet/ledger/cbor.ts";

export const ADA = 1_000_000n;
export const FEE = 400_000n;
export const ALWAYS_SUCCEEDS = "450101002499";
export const ALWAYS_FAILS = "450101002601";

function makeKey() {
  const secret = CSL.PrivateKey.from_normal_bytes(randomBytes(32));
  const hash = secret.to_public().hash();
  return { secret, hash, credential: [0, fromHex(hash.to_hex())], asCsl: CSL.Credential.from_keyhash(hash) };
}

export function makeActor(devnet) {
  const [payment, stake, drep] = [makeKey(), makeKey(), makeKey()];
  const base = CSL.BaseAddress.new(0, payment.asCsl, stake.asCsl).to_address();
  const reward = CSL.RewardAddress.new(0, stake.asCsl).to_address();
  const address = base.to_bech32();
  return {
    payment,
    stake,
    drep,
    address,
    stakeAddress: reward.to_bech32(),
    withdrawal: (amount) => new Map([[fromHex(reward.to_hex()), amount]]),

    /** Spends one output back to the actor. `gain` is what withdrawals and deposits add to it; `fields` go in the body. */
    tx({
      from = devnet.utxos(address)[0],
      fee = FEE,
      gain = 0n,
      fields = {},
      witnesses = {},
      auxiliary = null,
      keys = [payment],
      isValid = true,
    } = {}) {
      const lovelace = from.assets.lovelace - fee + gain;
      const numbered = (record) => new Map(Object.entries(record).map(([key, value]) => [Number(key), value]));
      const body = numbered({ 0: [input(from)], 1: [[fromHex(base.to_hex()), lovelace]], 2: fee, ...fields });
      const tx = CSL.FixedTransaction.from_bytes(encode([body, numbered(witnesses), isValid, auxiliary]));
      for (const { secret } of keys) tx.sign_and_add_vkey_signature(secret);
      const txId = tx.transaction_hash().to_hex();
      return { cbor: tx.to_hex(), txId, change: { txId, index: 0, assets: { lovelace } } };
    },
  };
}

export const input = ({ txId, index }) => [fromHex(txId), index];

/** A devnet that closes with the test, and an actor with 1,000 ADA on it. */
export async function setUp(t, options) {
  const devnet = await startDevnet(options);
  t.after(() => devnet.close());
  const actor = makeActor(devnet);
  const fundingId = devnet.fund(actor.address, { lovelace: 1000n * ADA });
  return { devnet, actor, fundingId };
}

/** Locks 10 ADA at a Plutus V3 script, and gives the transaction that takes it, with the actor's collateral. */
export async function unlockingTx(
  devnet,
  actor,
  scriptHex,
  { isValid = true, fee, budget = [10_000, 1_000_000] } = {},
) {
  const script = CSL.PlutusScript.new_v3(fromHex(scriptHex));
  const address = `70${script.hash().to_hex()}`;
  devnet.fund(address, { lovelace: 10n * ADA }, { inlineDatum: "00" });
  const parameters = await (await fetch(`${devnet.koiosUrl}/cli_protocol_params`)).json();
  const costModels = CSL.Costmdls.from_json(JSON.stringify({ PlutusV3: parameters.costModels.PlutusV3.map(String) }));
  const redeemers = encode(
    new Map([
      [
        [0, 0],
        [0, budget],
      ],
    ]),
  );
  const dataHash = CSL.hash_script_data(CSL.Redeemers.from_bytes(redeemers), costModels);
  const [collateral] = devnet.utxos(actor.address);
  const collateralReturn = [decode(fromHex(collateral.cbor)).at(0), collateral.assets.lovelace - 5n * ADA];
  return actor.tx({
    from: devnet.utxos(address)[0],
    fields: { 11: fromHex(dataHash.to_hex()), 13: [input(collateral)], 16: collateralReturn },
    witnesses: { 5: decode(redeemers), 7: [fromHex(scriptHex)] },
    isValid,
    fee,
  });
}
