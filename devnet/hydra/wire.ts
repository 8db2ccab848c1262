// Transactions and sets of outputs, in a node's JSON.
import { decode, encode, fromHex, toHex } from "../ledger/cbor.ts";
import {
  makeOutput,
  POLICY_DIGITS,
  type Assets,
  type Attachments,
  type Output,
  type Script,
} from "../ledger/output.ts";
import { readTransaction, type Transaction } from "../ledger/transaction.ts";
import { asObject, asText, type Json } from "./json.ts";
import { dataFromJson, dataJson } from "./plutus-data.ts";
import { inLedgerOrder, type Utxos } from "./utxos.ts";

const SCRIPT_TYPES = {
  timelock: "SimpleScript",
  plutusV1: "PlutusScriptV1",
  plutusV2: "PlutusScriptV2",
  plutusV3: "PlutusScriptV3",
};

export const timeJson = (milliseconds: number): string => new Date(milliseconds).toISOString().replace(".000", "");

export const txJson = ({ id, bytes }: Transaction): Json => ({
  cborHex: toHex(bytes),
  description: "",
  txId: id,
  type: "Tx ConwayEra",
});

/** A node ignores `type`, and checks `txId` if there is one. */
export function readTxJson(value: unknown): Transaction {
  const { cborHex, txId } = asObject(value, "A transaction");
  const tx = readTransaction(fromHex(asText(cborHex, "cborHex")));
  if ((txId ?? tx.id) !== tx.id) throw new Error("txId is not the transaction's id");
  return tx;
}

function valueJson({ lovelace, ...tokens }: Assets): Json {
  const policies: Record<string, Assets> = {};
  for (const [unit, quantity] of Object.entries(tokens))
    (policies[unit.slice(0, POLICY_DIGITS)] ??= {})[unit.slice(POLICY_DIGITS)] = quantity;
  return { ...policies, lovelace: lovelace || undefined };
}

function readQuantity(value: unknown): bigint {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) throw new Error("A quantity must be a bare integer");
  return BigInt(value as number | bigint);
}

function readValueJson(value: unknown): Assets {
  const { lovelace = 0, ...policies } = asObject(value, "value");
  const assets: Assets = { lovelace: readQuantity(lovelace) };
  for (const [policy, names] of Object.entries(policies)) {
    if (policy.length !== POLICY_DIGITS) throw new Error(`Not a policy id: ${policy}`);
    for (const [name, quantity] of Object.entries(asObject(names, "A policy's tokens")))
      assets[policy + name] = readQuantity(quantity);
  }
  return assets;
}

/** A Plutus script is given as it is hashed: wrapped once as a CBOR byte string. */
const scriptJson = ({ type, bytes }: Script): Json => ({
  script: { cborHex: toHex(bytes), description: "", type: SCRIPT_TYPES[type] },
  scriptLanguage: type === "timelock" ? "SimpleScriptLanguage" : `PlutusScriptLanguage ${SCRIPT_TYPES[type]}`,
});

function readScriptJson(value: unknown): Attachments["script"] {
  const script = asObject(asObject(value, "referenceScript").script, "script");
  const type = (Object.keys(SCRIPT_TYPES) as Script["type"][]).find((name) => SCRIPT_TYPES[name] === script.type);
  if (!type) throw new Error("Unknown script type");
  const cbor = asText(script.cborHex, "cborHex");
  // Older tools wrap it twice. A program itself starts with its version, 1.
  const inner = type === "timelock" ? undefined : decode(fromHex(cbor)).hex;
  return { type, cbor: inner === undefined || inner.startsWith("01") ? cbor : inner };
}

const outputJson = ({ address, assets, datumHash, inlineDatum, script }: Output): Json => ({
  address: address.text,
  datum: null,
  ...(inlineDatum
    ? { inlineDatum: dataJson(decode(fromHex(inlineDatum))), inlineDatumRaw: inlineDatum, inlineDatumhash: datumHash }
    : { datumhash: datumHash ?? null, inlineDatum: null, inlineDatumRaw: null }),
  referenceScript: script ? scriptJson(script) : null,
  value: valueJson(assets),
});

function readOutputJson(json: unknown): Output {
  const { address, value, datumhash, inlineDatum, inlineDatumRaw, referenceScript } = asObject(json, "An output");
  if (/^[0-9a-f]+$/i.test(asText(address, "address"))) throw new Error("An address must not be in hex");
  const described = inlineDatum ? toHex(encode(dataFromJson(inlineDatum))) : undefined;
  return makeOutput({
    address: asText(address, "address"),
    assets: readValueJson(value),
    datumHash: datumhash ? asText(datumhash, "datumhash") : undefined,
    inlineDatum: inlineDatumRaw ? asText(inlineDatumRaw, "inlineDatumRaw") : described,
    script: referenceScript ? readScriptJson(referenceScript) : undefined,
  });
}

export const utxosJson = (utxos: Utxos): Json =>
  Object.fromEntries(inLedgerOrder(utxos).map(([reference, output]) => [reference, outputJson(output)]));

export function readUtxosJson(value: unknown): Utxos {
  return new Map(
    Object.entries(asObject(value, "A UTxO set")).map(([reference, output]) => {
      if (!/^[0-9a-f]{64}#\d+$/.test(reference)) throw new Error(`Not an output's reference: ${reference}`);
      return [reference, readOutputJson(output)];
    }),
  );
}
