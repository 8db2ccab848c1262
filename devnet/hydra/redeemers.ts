import { encode, fromHex, hashHex, Major, type Encodable, type Item } from "../ledger/cbor.ts";
import type { Clock } from "../ledger/clock.ts";
import type { Script } from "../ledger/output.ts";
import { parameters } from "../ledger/parameters.ts";
import { evaluateScripts } from "../ledger/scalus.ts";
import type { Transaction } from "../ledger/transaction.ts";
import { list } from "./plutus-data.ts";
import type { Utxos } from "./utxos.ts";

export interface Redeemer {
  purpose: number;
  index: number;
  data: Item;
  memory: bigint;
  steps: bigint;
}

export const SPEND = 0;
/** Scalus's names, in the order of the ledger's numbers. */
const PURPOSES = ["Spend", "Mint", "Cert", "Reward", "Voting", "Proposing"];

export function readRedeemers(witnesses: Item): Redeemer[] {
  const field = witnesses.field(5);
  const read = (purpose: Item, index: Item, data: Item, budget: Item): Redeemer => ({
    purpose: Number(purpose.int),
    index: Number(index.int),
    data,
    memory: budget.at(0).int,
    steps: budget.at(1).int,
  });
  if (field?.major === Major.map)
    return field.entries.map(([key, rest]) => read(key.at(0), key.at(1), rest.at(0), rest.at(1)));
  return (field?.list ?? []).map((each) => read(each.at(0), each.at(1), each.at(2), each.at(3)));
}

export const writeRedeemers = (redeemers: Redeemer[]): Encodable =>
  new Map(
    redeemers
      .toSorted((a, b) => a.purpose - b.purpose || a.index - b.index)
      .map(({ purpose, index, data, memory, steps }) => [
        [purpose, index],
        [data, [memory, steps]],
      ]),
  );

/** Runs the scripts, and gives the redeemers with what each really costs. Throws if a script fails. */
export function measured(redeemers: Redeemer[], tx: Transaction, utxos: Utxos, clock: Clock): Redeemer[] {
  const results = evaluateScripts(tx, (reference) => utxos.get(reference)?.item, clock);
  return redeemers.map((redeemer) => {
    const result = results.find(({ tag, index }) => tag === PURPOSES[redeemer.purpose] && index === redeemer.index);
    if (!result) throw new Error(`No script runs for redeemer ${redeemer.purpose}:${redeemer.index}`);
    return { ...redeemer, memory: BigInt(result.budget.memory), steps: BigInt(result.budget.steps) };
  });
}

export function scriptDataHash(redeemers: Redeemer[], datums: Item | undefined, scripts: Script[]): Buffer {
  const uses = (language: Script["type"]): boolean => scripts.some(({ type }) => type === language);
  const { PlutusV1, PlutusV2, PlutusV3 } = parameters.costModels;
  const views = new Map<Encodable, Encodable>();
  if (uses("plutusV2")) views.set(1, PlutusV2);
  if (uses("plutusV3")) views.set(2, PlutusV3);
  if (uses("plutusV1")) views.set(encode(0), encode(list(PlutusV1)));
  return fromHex(
    hashHex(Buffer.concat([writeRedeemers(redeemers), ...(datums ? [datums] : []), views].map(encode)), 32),
  );
}
