// What POST /commit gives: a deposit, or the initial commit of a 1.x head.
import { parseAddress } from "../ledger/address.ts";
import { decode, encode, fromHex, tagged, toHex, type Encodable, type Item } from "../ledger/cbor.ts";
import { sumAssets, type Assets, type OutputRequest } from "../ledger/output.ts";
import { readTransaction, writeReference, type Transaction } from "../ledger/transaction.ts";
import { commitsOf, referenceData, writeCommits, type Commit } from "./commits.ts";
import type { Initial } from "./initial.ts";
import { asObject, asText } from "./json.ts";
import { leastLovelace, set } from "./node-wallet.ts";
import type { HydraNode } from "./node.ts";
import { constr, list } from "./plutus-data.ts";
import { Refusal } from "./refusal.ts";
import { COMMIT_VALIDATOR, DEPOSIT_VALIDATORS, isV1, scriptAddress } from "./settings.ts";
import { byLedgerOrder, difference, outputsOf, union, type Utxos } from "./utxos.ts";
import { readTxJson, readUtxosJson } from "./wire.ts";

export interface DraftRequest {
  blueprint: Transaction;
  utxos: Utxos;
  changeAddress?: string;
}

/** A draft before the node adds its fuel, its change and its signature. */
export interface Draft {
  inputs: string[];
  /** Of the first output. */
  address: string;
  assets: Assets;
  /** In the first output's datum. Only a deposit has the deadline, in Unix milliseconds. */
  headId: string;
  deadline?: number;
  commits: Commit[];
  /** Those after the first: the user's change, if any. */
  outputs: OutputRequest[];
  /** Replace fields of the body, by their keys. */
  fields: Map<number, Encodable | undefined>;
}

const METADATA_LABEL = 55555;
const LONGEST_GRACE_SECONDS = 200;

export function readDraftRequest(value: unknown): DraftRequest {
  const { blueprintTx, utxo, changeAddress, utxoToCommit } = asObject(value, "The body");
  if (blueprintTx !== undefined)
    return {
      blueprint: readTxJson(blueprintTx),
      utxos: readUtxosJson(utxo),
      changeAddress: changeAddress ? parseAddress(asText(changeAddress, "changeAddress")).text : undefined,
    };
  const utxos = readUtxosJson(utxoToCommit ?? value);
  const body = new Map<Encodable, Encodable>()
    .set(0, [...utxos.keys()].map(writeReference))
    .set(1, [])
    .set(2, 0);
  return { blueprint: readTransaction(encode([body, new Map(), true, null])), utxos };
}

/** The blueprint's metadata stays, and wins. */
function labelled({ metadata }: Transaction, name: string): Item {
  const own = (metadata?.entries ?? []).map(([label, value]) => [label.int, value] as const);
  const labels = new Map<bigint, Encodable>([[BigInt(METADATA_LABEL), name], ...own]);
  return tagged(259, new Map([[0, new Map([...labels].sort(([a], [b]) => Number(a - b)))]]));
}

function rejectByron(utxos: Utxos): void {
  for (const { address } of utxos.values())
    if (!address.payment) throw new Refusal({ tag: "UnsupportedLegacyOutput", byronAddress: address.text });
}

const spentBy = ({ inputs }: Transaction, utxos: Utxos): Utxos =>
  new Map([...utxos].filter(([reference]) => inputs.includes(reference)));

/** Lets a test alter the draft, and then finishes it. The node knows only the outputs that it was told of. */
function finish(
  node: HydraNode,
  request: DraftRequest,
  draft: Draft,
  name: string,
  spends = new Map<string, Item>(),
): Transaction {
  const asked = [...draft.inputs];
  for (const alter of node.draftAlterations) alter(draft);
  const known = union(request.utxos);
  for (const reference of draft.inputs) {
    const output = node.parent.chain.pending.findUnspent(reference);
    if (output && !asked.includes(reference)) known.set(reference, output);
  }
  const { address, assets, headId, deadline, commits, inputs, fields } = draft;
  const datum =
    deadline === undefined
      ? constr(0, fromHex(node.party.vkey), writeCommits(commits), fromHex(headId))
      : constr(0, fromHex(headId), deadline, writeCommits(commits));
  const outputs = [{ address, assets, inlineDatum: toHex(datum.raw) }, ...draft.outputs];
  const auxiliary = labelled(request.blueprint, `${isV1(node.settings) ? "HydraV1" : "HydraV2"}/${name}`);
  return node.wallet.complete({ blueprint: request.blueprint, inputs, outputs, fields, spends, auxiliary }, known);
}

/** A blueprint's outputs enter the head under the blueprint's id. Without any, all the given outputs do. */
export function draftDeposit(node: HydraNode, headId: string, request: DraftRequest): Transaction {
  const { blueprint, utxos, changeAddress } = request;
  const { version, depositSeconds } = node.settings;
  rejectByron(utxos);
  for (const output of utxos.values()) {
    const [providedValue, minimumValue] = [output.assets.lovelace, leastLovelace(output)];
    if (providedValue < minimumValue) throw new Refusal({ tag: "DepositTooLow", providedValue, minimumValue });
  }
  const hasOutputs = blueprint.outputs.length > 0;
  const deposited = hasOutputs ? outputsOf(blueprint) : utxos;
  rejectByron(deposited);
  const assets = sumAssets([...deposited.values()]);
  const outputs: OutputRequest[] = [];
  if (hasOutputs && changeAddress) {
    const available = sumAssets([
      ...spentBy(blueprint, utxos).values(),
      { assets: { lovelace: -blueprint.fee, ...blueprint.mint } },
    ]);
    const left = Object.entries(difference(available, assets)).filter(([, quantity]) => quantity > 0n);
    outputs.push({ address: changeAddress, assets: { lovelace: 0n, ...Object.fromEntries(left) } });
  }
  const grace = Math.max(10, Math.floor(Math.min(LONGEST_GRACE_SECONDS, 3 * depositSeconds) / 2));
  const draft: Draft = {
    inputs: [...blueprint.inputs],
    address: scriptAddress(DEPOSIT_VALIDATORS[version]),
    assets,
    headId,
    deadline: node.parent.now + 3000 * depositSeconds,
    commits: commitsOf(deposited),
    outputs,
    fields: new Map([
      [3, node.parent.chain.clock.slot + grace],
      [8, undefined],
    ]),
  };
  return finish(node, request, draft, "DepositTx");
}

/** Commits the blueprint's inputs whole. Its outputs and any change address count for nothing. */
export function draftCommit(node: HydraNode, headId: string, initial: Initial, request: DraftRequest): Transaction {
  const { blueprint, utxos } = request;
  rejectByron(utxos);
  const committed = spentBy(blueprint, utxos);
  const token = initial.utxos.get(initial.reference);
  const signers = decode(blueprint.bytes).at(0).field(14)?.list ?? [];
  const draft: Draft = {
    inputs: [...blueprint.inputs, initial.reference],
    address: scriptAddress(COMMIT_VALIDATOR),
    assets: sumAssets([...committed.values(), ...(token ? [token] : [])]),
    headId,
    commits: commitsOf(committed),
    outputs: [],
    fields: new Map([
      [9, undefined],
      [14, set([...signers, fromHex(node.wallet.keyHash)])],
      [18, set([...blueprint.referenceInputs, initial.scriptReference].sort(byLedgerOrder).map(writeReference))],
    ]),
  };
  const viaCommit = constr(1, list(blueprint.inputs.toSorted(byLedgerOrder).map(referenceData)));
  const spends = new Map([[initial.reference, viaCommit]]);
  return finish(node, { ...request, utxos: union(utxos, initial.utxos) }, draft, "CommitTx", spends);
}
