// A wallet on a devnet, and the checks that every transaction of the builder must pass. CSL does the decoding.
import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { readOutput } from "../../devnet/ledger/output.ts";
import { parameters } from "../../devnet/ledger/parameters.ts";
import { assertFails, devnetFor, loupe, signerOf, walletWith } from "../package/built.js";
import { bech32Of, enterprise, own } from "../support/keys.js";
import { ADA, raw } from "../support/transactions.js";

export const HOME = bech32Of(own.address());
export const STRANGER = bech32Of(enterprise({ credential: [0, Buffer.alloc(28, 0x5a)] }));
export const FEE_TOLERANCE = 250n;

/** Mesh's form, with no cost models. */
export const PLAIN_PARAMETERS = {
  minFeeA: parameters.txFeePerByte,
  minFeeB: parameters.txFeeFixed,
  maxTxSize: parameters.maxTxSize,
  maxValSize: parameters.maxValueSize,
  coinsPerUtxoSize: parameters.utxoCostPerByte,
  keyDeposit: parameters.stakeAddressDeposit,
  poolDeposit: parameters.stakePoolDeposit,
  priceMem: parameters.executionUnitPrices.priceMemory,
  priceStep: parameters.executionUnitPrices.priceSteps,
  maxTxExMem: String(parameters.maxTxExecutionUnits.memory),
  maxTxExSteps: String(parameters.maxTxExecutionUnits.steps),
  collateralPercent: parameters.collateralPercentage,
  maxCollateralInputs: parameters.maxCollateralInputs,
  minFeeRefScriptCostPerByte: parameters.minFeeRefScriptCostPerByte,
};
export const PARAMETERS = { ...PLAIN_PARAMETERS, costModels: Object.values(parameters.costModels) };

export const referenceOf = ({ txId, index }) => `${txId}#${index}`;
export const bodyOf = (tx) => JSON.parse(CSL.FixedTransaction.from_hex(tx).body().to_json());
export const feeOf = (tx) => raw(tx).at(0).field(2).int;
export const paidBy = (tx) => raw(tx).at(0).field(1).list.map(readOutput);
/** Inputs by default; 13 is the collateral, and 18 the reference inputs. */
export const inputsOf = (tx, key = 0) =>
  (raw(tx).at(0).field(key)?.list ?? []).map((input) => `${input.at(0).hex}#${input.at(1).int}`);
export const budgetsOf = (tx) =>
  (raw(tx).at(1).field(5)?.entries ?? []).map(([, value]) => value.at(1).list.map(({ int }) => int));

export const keyScript = (key = own.external()) => ({ type: "sig", keyHash: key.hash.toString("hex") });
export const addressOf = (script) =>
  loupe.makeAddress({ networkId: 0, payment: { scriptHash: loupe.scriptHash(script) } });
export const accountOf = (script) =>
  loupe.makeAddress({ networkId: 0, stake: { scriptHash: loupe.scriptHash(script) } });
export const unitOf = (script, name = "01") => loupe.scriptHash(script) + name;
export const mintOne = (builder, script, redeemer) => builder.mint({ [unitOf(script)]: 1 }, { script, redeemer });
export const refuses = (builder, message, code = -1) => assertFails(() => builder.complete(), code, message);

export function meshUtxo({ txId, index, address, assets, datumHash, inlineDatum, cbor }) {
  const amount = Object.entries(assets).map(([unit, quantity]) => ({ unit, quantity: String(quantity) }));
  const scriptRef = cbor.startsWith("a") ? raw(cbor).field(3)?.hex : undefined;
  return {
    input: { txHash: txId, outputIndex: index },
    output: { address, amount, dataHash: datumHash, plutusData: inlineDatum, scriptRef },
  };
}

export const fetcherOver = (devnet, protocol = PARAMETERS) => ({
  fetchAddressUTxOs: async (address) => devnet.utxos(address).map(meshUtxo),
  fetchUTxOs: async (txHash) =>
    devnet
      .utxos()
      .filter(({ txId }) => txId === txHash)
      .map(meshUtxo),
  fetchProtocolParameters: async () => protocol,
});

const number = (value) => CSL.BigNum.from_str(String(value));
const fraction = (numerator, denominator) => CSL.UnitInterval.new(number(numerator), number(denominator));

export const referenceScriptFee = (bytes) =>
  BigInt(CSL.min_ref_script_fee(bytes, fraction(parameters.minFeeRefScriptCostPerByte, 1)).to_str());

/** The ledger's minimum for a signed transaction whose inputs are among `utxos`. */
export function minimumFee(tx, utxos) {
  const used = new Set([...inputsOf(tx), ...inputsOf(tx, 18)]);
  const scriptBytes = utxos
    .filter((utxo) => used.has(referenceOf(utxo)))
    .reduce((sum, { cbor }) => sum + (readOutput(raw(cbor)).script?.bytes.length ?? 0), 0);
  const execution = budgetsOf(tx).reduce((sum, [memory, steps]) => sum + memory * 577_000n + steps * 721n, 0n);
  // The ledger does not charge for the validity flag's byte.
  const size = tx.length / 2 - 1;
  const bySize = BigInt(parameters.txFeeFixed + size * parameters.txFeePerByte);
  return bySize + (execution + 9_999_999n) / 10_000_000n + referenceScriptFee(scriptBytes);
}

export function assertFeeIsTight(excess, label = "") {
  assert.ok(excess >= 0n && excess <= FEE_TOLERANCE, `the fee is ${excess} over the minimum ${label}`);
}

/** With `protocol`, the wallet reads through a Mesh-style fetcher, and otherwise through Blockfrost's routes. */
export async function setUp(t, { funds = [1000n * ADA, 10n * ADA], protocol } = {}) {
  const devnet = await devnetFor(t);
  if (funds.length > 0)
    devnet.fund(
      HOME,
      funds.map((each) => (typeof each === "bigint" ? { lovelace: each } : each)),
    );
  const fetcher = protocol ? fetcherOver(devnet, protocol) : new loupe.BlockfrostProvider(devnet.blockfrostUrl);
  const wallet = await walletWith({ fetcher, submitter: protocol ? undefined : fetcher });

  /** Gives the signed transaction, and by how much its fee passes the minimum. */
  async function sign(unsigned, keys = []) {
    let tx = await wallet.signTxReturnFullTx(unsigned, keys.length > 0);
    if (keys.length > 0) tx = await loupe.CardanoSigner.signTx(tx, keys.map(signerOf), true);
    return { tx, excess: feeOf(tx) - minimumFee(tx, devnet.utxos()) };
  }

  /** Completes, signs with the wallet and `keys`, holds the fee to the minimum, and has the devnet judge it. */
  async function send(builder, ...keys) {
    const { tx, excess } = await sign(await builder.complete(), keys);
    const id = protocol ? devnet.submit(tx) : await wallet.submitTx(tx);
    assertFeeIsTight(excess);
    return { tx, id };
  }
  return { devnet, fetcher, wallet, sign, send };
}
