// The budgets that Scalus gives a transaction's scripts.
import { createRequire } from "node:module";
import { encode, fromHex } from "../../devnet/ledger/cbor.ts";
import { raw } from "../support/transactions.js";
import { PARAMETERS } from "./chain.js";

const { Scalus, SlotConfig } = createRequire(import.meta.url)("scalus");

export function scalusBudgets(tx, utxos, zeroTime, costModels = PARAMETERS.costModels) {
  const slots = new SlotConfig(zeroTime, 0, 1000);
  const results = Scalus.evalPlutusScripts(fromHex(tx), encode(new Map(utxos)), slots, costModels);
  return results.map(({ budget }) => [budget.memory, budget.steps]);
}

export function budgetsOn(devnet, tx, costModels) {
  const utxos = devnet.utxos().map(({ txId, index, cbor }) => [[fromHex(txId), index], raw(cbor)]);
  return scalusBudgets(tx, utxos, devnet.systemStart * 1000, costModels);
}
