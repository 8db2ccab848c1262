// Asks the built evaluator.wasm what the core would ask it, under any protocol version and cost models.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { createEvaluator } from "../../evaluator/evaluate.ts";
import { root } from "../../scripts/lib/paths.ts";
import { loupe } from "../package/built.js";
import { ADA, hexOf, numbered, raw, SHOP, transaction } from "../support/transactions.js";
import { lambda, script } from "./flat.js";

const evaluate = createEvaluator(async () => readFileSync(join(root, "dist/npm/evaluator.wasm")));

const WITNESS_FIELDS = { PlutusV1: 3, PlutusV2: 6, PlutusV3: 7 };
export const INPUT = [Buffer.alloc(32, 1), 0];
export const OUTPUT = [fromHex(SHOP), 10n * ADA];
const EXACT = /"(\d+)n"/g;

/** With no cost models, the evaluator has its own. Budgets go in and come out as bigints. */
export async function outcomesOf(tx, utxos, { protocol = 11, costModels = [null, null, null], ...rest } = {}) {
  const clock = { anchorSlot: 0, anchorTimeMs: 0, slotMs: 1000 };
  const job = { protocolVersion: protocol, costModels, limit: [16_500_000, 10_000_000_000], keepsToStated: false };
  const run = { transaction: tx, utxos: utxos.map(hexOf), ...clock, ...job, ...rest };
  const request = JSON.stringify({ run }, (_, value) => (typeof value === "bigint" ? `${value}n` : value));
  const answer = await evaluate(request.replace(EXACT, "$1"));
  const { Ok, Err } = JSON.parse(answer.replace(/"(memory|steps)":(\d+)/g, '"$1":"$2"'), (key, value) =>
    key === "memory" || key === "steps" ? BigInt(value) : value,
  );
  return Ok?.map(([, , outcome]) => outcome) ?? [{ notRun: { reason: Err } }];
}

/** A transaction that mints under a policy. `fields` and `witnesses` are by their keys in the ledger's CDDL. */
export function minting(policy, { redeemer = "00", fields, witnesses } = {}) {
  const mint = new Map([[fromHex(loupe.scriptHash(policy)), new Map([[Buffer.of(), 1]])]]);
  const body = numbered({ 0: [INPUT], 1: [OUTPUT], 2: 0, 9: mint, ...fields });
  const redeemers = [[1, 0, raw(redeemer), [0, 0]]];
  return transaction(body, { 5: redeemers, [WITNESS_FIELDS[policy.type]]: [fromHex(policy.cbor)], ...witnesses });
}

export async function judge(policy, { redeemer, fields, witnesses, utxos = [[INPUT, OUTPUT]], ...options } = {}) {
  const [outcome] = await outcomesOf(minting(policy, { redeemer, fields, witnesses }).cbor, utxos, options);
  return outcome;
}

/** A policy that passes over its arguments. */
export function policyOf(term, version = 3, core = "1.1.0") {
  const taking = (body) => lambda(() => body);
  return script(version, version === 3 ? taking(term) : taking(taking(term)), core);
}

/** `passed`, `failed`, `outOfBudget` or `notRun`. */
export const verdictOf = (outcome) => Object.keys(outcome)[0];
