// The node's state, as a client is told it.
import type { Message } from "./events.ts";
import type { Json } from "./json.ts";
import type { HydraNode } from "./node.ts";
import { isV1 } from "./settings.ts";
import { confirmedSnapshotJson } from "./snapshot.ts";
import { timeJson, txJson, utxosJson } from "./wire.ts";

export function greetings({ party, status, head, utxos, settings, wallet, parent }: HydraNode): Message {
  const { version, contestationSeconds: contestationPeriod, depositSeconds: depositPeriod } = settings;
  const env = {
    party,
    otherParties: [],
    participants: [wallet.keyHash],
    contestationPeriod,
    depositPeriod,
    configuredPeers: "",
  };
  return {
    tag: "Greetings",
    me: party,
    headStatus: status,
    hydraHeadId: head?.id,
    snapshotUtxo: utxos && utxosJson(utxos),
    hydraNodeVersion: version,
    networkInfo: { networkConnected: true, peersInfo: {} },
    ...(isV1(settings)
      ? { env: { ...env, signingKey: "00".repeat(32) } }
      : {
          env: { ...env, unsyncedPeriod: contestationPeriod / 2 },
          chainSyncedStatus: "InSync",
          currentSlot: parent.chain.clock.slot,
        }),
  };
}

export function seenSnapshot({ head }: HydraNode): Json {
  const lastSeen = head?.open?.snapshot.number;
  if (!head?.closed && head?.open?.waiting.length)
    return { tag: "RequestedSnapshot", lastSeen, requested: (lastSeen ?? 0) + 1 };
  return lastSeen || head?.closed ? { tag: "LastSeenSnapshot", lastSeen } : { tag: "NoSeenSnapshot" };
}

export function headState(node: HydraNode): Json {
  const { head, party, settings } = node;
  const chainState = { recordedAt: null, spendableUTxO: {} };
  if (!head) return { tag: "Idle", contents: { chainState } };
  const { id: headId, seed: headSeed, commit, open, closed } = head;
  const parameters = { contestationPeriod: settings.contestationSeconds, parties: [party] };
  const common = { parameters, chainState, headId, headSeed };
  if (!open) {
    const committed = commit ? { [party.vkey]: utxosJson(commit.utxos) } : {};
    return { tag: "Initial", contents: { ...common, pendingCommits: commit ? [] : [party], committed } };
  }
  const agreed = { confirmedSnapshot: confirmedSnapshotJson(open.snapshot, settings), version: open.version };
  if (closed) {
    const fanout = isV1(settings) ? {} : { remainingFanoutOutputs: null, distributedFanoutOutputs: {} };
    const deadline = { contestationDeadline: timeJson(closed.deadline), readyToFanoutSent: closed.isReady };
    return { tag: "Closed", contents: { ...common, ...agreed, ...deadline, ...fanout } };
  }
  const coordinatedHeadState = {
    ...agreed,
    localUTxO: utxosJson(open.local),
    localTxs: open.waiting.map(txJson),
    allTxs: Object.fromEntries(open.waiting.map((tx) => [tx.id, txJson(tx)])),
    seenSnapshot: seenSnapshot(node),
    currentDepositTxId: open.deposit?.txId ?? null,
    decommitTx: open.decommit ? txJson(open.decommit.tx) : null,
  };
  return { tag: "Open", contents: { ...common, coordinatedHeadState } };
}
