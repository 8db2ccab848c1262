import { hashHex } from "../ledger/cbor.ts";
import type { Transaction } from "../ledger/transaction.ts";
import type { Json } from "./json.ts";
import { isV1, type Settings } from "./settings.ts";
import { union, type Utxos } from "./utxos.ts";
import { txJson, utxosJson } from "./wire.ts";

export interface Snapshot {
  headId: string;
  number: number;
  version: number;
  /** Only those since the snapshot before. */
  confirmed: Transaction[];
  /** Without those on their way in or out. */
  utxos: Utxos;
  toCommit?: Utxos;
  toDecommit?: Utxos;
}

/** Bytes of the right length, in place of a signature or an accumulator. */
const filler = ({ headId, number }: Snapshot, length: number): string => hashHex(Buffer.from(headId + number), length);

/** What a node reports as the head's outputs. A deposit is there once approved, a little before it can be spent. */
export const visibleUtxos = ({ utxos, toCommit }: Snapshot): Utxos => union(utxos, toCommit);

export const signaturesJson = (snapshot: Snapshot): Json => ({ multiSignature: [filler(snapshot, 64)] });

export function snapshotJson(snapshot: Snapshot, settings: Settings): Json {
  const { headId, version, number, confirmed, utxos, toCommit, toDecommit } = snapshot;
  return {
    headId,
    version,
    number,
    confirmed: confirmed.map(txJson),
    utxo: utxosJson(utxos),
    utxoToCommit: toCommit ? utxosJson(toCommit) : null,
    utxoToDecommit: toDecommit ? utxosJson(toDecommit) : null,
    accumulator: isV1(settings) ? undefined : filler(snapshot, 32),
  };
}

export function confirmedSnapshotJson(snapshot: Snapshot, settings: Settings): Json {
  const { headId, number, utxos } = snapshot;
  if (number === 0)
    return { tag: "InitialSnapshot", headId, initialUTxO: isV1(settings) ? utxosJson(utxos) : undefined };
  return { tag: "ConfirmedSnapshot", snapshot: snapshotJson(snapshot, settings), signatures: signaturesJson(snapshot) };
}
