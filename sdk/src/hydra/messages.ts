// What a hydra-node sends over its WebSocket, in its own shapes.

export type HeadStatus = "Idle" | "Initializing" | "Open" | "Closed" | "FanoutPossible" | "FanningOut";

export interface HydraTransaction {
  cborHex: string;
  type?: string;
  description?: string;
  txId?: string;
}

export interface HydraOutput {
  address: string;
  /** Lovelace, and tokens by policy id and asset name. */
  value: { lovelace?: bigint } & { [policyId: string]: Record<string, bigint> | bigint | undefined };
  datumhash?: string | null;
  inlineDatum?: unknown;
  /** CBOR hex. */
  inlineDatumRaw?: string | null;
  referenceScript?: { scriptLanguage: string; script: { type: string; cborHex: string } } | null;
}

/** By `<transaction id>#<index>`. */
export type HydraUTxOs = Record<string, HydraOutput>;

export interface HydraSnapshot {
  headId: string;
  version: number;
  number: number;
  confirmed: HydraTransaction[];
  utxo?: HydraUTxOs;
  utxoToCommit?: HydraUTxOs | null;
  utxoToDecommit?: HydraUTxOs | null;
}

interface Party {
  vkey: string;
}

interface Tagged {
  tag: string;
  [field: string]: unknown;
}

export interface ClientInput {
  tag: string;
  transaction?: HydraTransaction;
  decommitTx?: HydraTransaction;
  recoverTxId?: string;
}

interface DepositTimes {
  depositTxId: string;
  deadline: string;
  chainTime: string;
}

interface ChainPosition {
  chainSlot?: number;
  chainTime?: string;
  drift?: number;
}

interface HeadEvents {
  HeadIsInitializing: { parties: Party[] };
  Committed: { party: Party; utxo: HydraUTxOs };
  HeadIsAborted: { utxo: HydraUTxOs };
  HeadIsOpen: { parties?: Party[]; utxo?: HydraUTxOs };
  HeadIsClosed: { snapshotNumber: number; contestationDeadline: string };
  HeadIsContested: { snapshotNumber: number; contestationDeadline: string };
  ReadyToFanout: object;
  /** Before 2.2.0 a node says `utxo`, which is then given under both names. */
  HeadIsFinalized: { finalizedUTxO: HydraUTxOs | HydraOutput[]; utxo?: HydraUTxOs };
  TxValid: { transactionId: string };
  TxInvalid: { transaction: HydraTransaction; utxo: HydraUTxOs; validationError: { reason: string } };
  SnapshotConfirmed: { snapshot: HydraSnapshot };
  SnapshotSideLoaded: { snapshotNumber: number };
  DecommitRequested: { decommitTx: HydraTransaction; utxoToDecommit: HydraUTxOs };
  DecommitApproved: { decommitTxId: string; utxoToDecommit: HydraUTxOs };
  DecommitFinalized: { distributedUTxO: HydraUTxOs };
  DecommitInvalid: {
    decommitTx: HydraTransaction;
    decommitInvalidReason:
      | { tag: "DecommitTxInvalid"; localUTxO: HydraUTxOs; validationError: { reason: string } }
      | { tag: "DecommitAlreadyInFlight"; otherDecommitTxId: string };
  };
  CommitRecorded: { pendingDeposit: string; utxoToCommit: HydraUTxOs; deadline: string };
  DepositActivated: DepositTimes;
  DepositExpired: DepositTimes;
  CommitApproved: { utxoToCommit: HydraUTxOs };
  CommitFinalized: { depositTxId: string };
  CommitRecovered: { recoveredTxId: string; recoveredUTxO: HydraUTxOs };
}

interface NodeMessages {
  Greetings: {
    me: Party;
    headStatus: HeadStatus;
    hydraNodeVersion: string;
    hydraHeadId?: string;
    snapshotUtxo?: HydraUTxOs;
  };
  CommandFailed: { clientInput: ClientInput; state?: Tagged };
  PostTxOnChainFailed: { postChainTx: Tagged; postTxError: Tagged };
  RejectedInputBecauseUnsynced: { clientInput: ClientInput; drift: number };
  InvalidInput: { reason: string; input: string };
  NodeSynced: ChainPosition;
  NodeUnsynced: ChainPosition;
  NetworkConnected: object;
  NetworkDisconnected: object;
  PeerConnected: { peer: { hostname: string; port: number } };
  PeerDisconnected: { peer: { hostname: string; port: number } };
}

type Fields = NodeMessages & { [Tag in keyof HeadEvents]: HeadEvents[Tag] & { headId: string } };

/** Tell the kinds apart by `tag`. Fields that are not listed here are passed on too. */
export type HydraMessage = {
  [Tag in keyof Fields]: { tag: Tag; seq?: number; timestamp?: string } & Fields[Tag];
}[keyof Fields];
