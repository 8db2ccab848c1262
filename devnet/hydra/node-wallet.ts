// The node's own key on the parent chain. Its largest output, the fuel, pays the fee of each draft.
import { generateKeyPairSync, sign } from "node:crypto";
import { decode, encode, fromHex, hashHex, tagged, type Encodable, type Item } from "../ledger/cbor.ts";
import type { Chain } from "../ledger/chain.ts";
import { faucetPayment } from "../ledger/faucet.ts";
import { makeOutput, sumAssets, type Output, type OutputRequest } from "../ledger/output.ts";
import { parameters } from "../ledger/parameters.ts";
import { readTransaction, writeReference, type Transaction } from "../ledger/transaction.ts";
import { fieldsOf } from "./ledger.ts";
import { Refusal } from "./refusal.ts";
import { measured, readRedeemers, scriptDataHash, SPEND, writeRedeemers, type Redeemer } from "./redeemers.ts";
import { byLedgerOrder, union, type Utxos } from "./utxos.ts";
import { txJson, utxosJson } from "./wire.ts";

/** A transaction that still lacks its fuel, fee and the node's change. */
export interface Unfunded {
  /** Gives the other fields, the witnesses and the redeemers. */
  blueprint: Transaction;
  inputs: string[];
  outputs: OutputRequest[];
  /** Replace the blueprint's, by their keys. `undefined` removes one. */
  fields: Map<number, Encodable | undefined>;
  /** Redeemers to add, by the input that each spends. */
  spends: Map<string, Item>;
  auxiliary: Item;
}

const FUEL = 1_000_000_000n;
const WITNESS_BYTES = 101;

export const set = (members: Encodable[]): Item => tagged(258, members);

export const leastLovelace = ({ item }: Output): bigint => BigInt((160 + item.raw.length) * parameters.utxoCostPerByte);

function withEnoughLovelace(request: OutputRequest): Output {
  const output = makeOutput(request);
  const lovelace = leastLovelace(output);
  if (output.assets.lovelace >= lovelace) return output;
  return withEnoughLovelace({ ...request, assets: { ...request.assets, lovelace } });
}

const inKeyOrder = (fields: Map<Encodable, Encodable | undefined>): Encodable =>
  new Map(
    [...fields]
      .filter((entry): entry is [Encodable, Encodable] => entry[1] !== undefined)
      .sort(([a], [b]) => Number(a) - Number(b)),
  );

/** Enough for the signatures that are still to come. */
function feeOf(tx: Transaction, redeemers: Redeemer[], used: Output[]): bigint {
  const { txFeeFixed, txFeePerByte, executionUnitPrices: prices, minFeeRefScriptCostPerByte } = parameters;
  const named = decode(tx.bytes).at(0).field(14)?.list.length ?? 0;
  const signers =
    new Set(used.map(({ address }) => address.payment?.hash)).size + named + tx.withdrawals.size + tx.steps.length;
  let fee = txFeeFixed + txFeePerByte * (tx.bytes.length + WITNESS_BYTES * signers);
  for (const { memory, steps } of redeemers)
    fee += Number(memory) * prices.priceMemory + Number(steps) * prices.priceSteps;
  for (const { script } of used) fee += (script?.bytes.length ?? 0) * minFeeRefScriptCostPerByte;
  return BigInt(Math.ceil(fee));
}

export class NodeWallet {
  private readonly keys = generateKeyPairSync("ed25519");
  private readonly publicKey = this.keys.publicKey.export({ format: "der", type: "spki" }).subarray(-32);
  readonly keyHash = hashHex(this.publicKey, 28);
  readonly address = makeOutput({ address: `60${this.keyHash}`, assets: {} }).address.text;

  constructor(private readonly chain: Chain) {
    chain.accept(faucetPayment([makeOutput({ address: this.address, assets: { lovelace: FUEL } })]));
  }

  /** As in a real node, the fuel is the collateral too, and every lovelace that no output takes goes to the node. */
  complete(
    { blueprint, inputs: given, outputs: requests, fields, spends, auxiliary }: Unfunded,
    known: Utxos,
  ): Transaction {
    const failingTx = txJson(blueprint);
    const [fuel] = this.chain.pending
      .unspent(({ address }) => address.text === this.address)
      .sort((a, b) => Number(b.assets.lovelace - a.assets.lovelace));
    if (!fuel) throw new Refusal({ tag: "NoFuelUTXOFound", failingTx });
    const fuelReference = `${fuel.txId}#${fuel.index}`;
    const utxos = union(known, new Map([[fuelReference, fuel]]));
    const inputs = [...new Set([...given, fuelReference])].sort(byLedgerOrder);
    const spent = inputs.map((reference) => {
      const output = utxos.get(reference);
      if (output) return output;
      const reason = `ErrUnknownInput ${reference}`;
      throw new Refusal({ tag: "InternalWalletError", headUTxO: utxosJson(known), reason, failingTx });
    });
    const outputs = requests.map(withEnoughLovelace);
    const surplus = sumAssets(spent).lovelace - sumAssets(outputs).lovelace;

    const original = decode(blueprint.bytes);
    const blueprintInputs = blueprint.inputs.toSorted(byLedgerOrder);
    let redeemers = [
      ...readRedeemers(original.at(1)).map((each) =>
        each.purpose === SPEND ? { ...each, index: inputs.indexOf(blueprintInputs[each.index] ?? "") } : each,
      ),
      ...[...spends].map(([input, data]) => ({
        purpose: SPEND,
        index: inputs.indexOf(input),
        data,
        memory: 0n,
        steps: 0n,
      })),
    ];

    const write = (fee: bigint, dataHash?: Buffer, signatures: Encodable[] = []): Transaction => {
      if (surplus <= fee) throw new Refusal({ tag: "NotEnoughFuel", failingTx });
      const change = makeOutput({ address: this.address, assets: { ...fuel.assets, lovelace: surplus - fee } });
      const body = new Map<Encodable, Encodable | undefined>([...fieldsOf(original.at(0)), ...fields])
        .set(0, set(inputs.map(writeReference)))
        .set(
          1,
          [...outputs, change].map(({ item }) => item),
        )
        .set(2, fee)
        .set(7, fromHex(hashHex(auxiliary.raw, 32)))
        .set(11, dataHash)
        .set(13, set([writeReference(fuelReference)]));
      const witnesses = new Map<Encodable, Encodable | undefined>(fieldsOf(original.at(1)))
        .set(0, signatures.length > 0 ? set(signatures) : undefined)
        .set(5, redeemers.length > 0 ? writeRedeemers(redeemers) : undefined);
      return readTransaction(encode([inKeyOrder(body), inKeyOrder(witnesses), true, auxiliary]));
    };

    const rough = write(0n);
    const used = [...spent, ...rough.referenceInputs.flatMap((reference) => utxos.get(reference) ?? [])];
    let dataHash: Buffer | undefined;
    if (redeemers.length > 0) {
      try {
        redeemers = measured(redeemers, rough, utxos, this.chain.clock);
      } catch (error) {
        const failureReason = (error as Error).message;
        throw new Refusal({ tag: "ScriptFailedInWallet", redeemerPtr: "", failureReason, failingTx });
      }
      const scripts = [...rough.scripts, ...used.flatMap(({ script }) => script ?? [])];
      dataHash = scriptDataHash(redeemers, original.at(1).field(4), scripts);
    }
    const blank = [this.publicKey, Buffer.alloc(64)];
    const fee = feeOf(write(1_000_000n, dataHash, [blank]), redeemers, used);
    const signature = sign(null, fromHex(write(fee, dataHash).id), this.keys.privateKey);
    return write(fee, dataHash, [[this.publicKey, signature]]);
  }
}
