// What the builder's steps take.
import type { Asset, CredentialHash, UTxO, UTxOInput } from "#core";
import type { BalancedTx } from "./balanced-tx.ts";

/** A bigint, a number below 2^53, or a decimal string. */
export type Quantity = bigint | number | string;

/** Quantities by `lovelace` and by unit; Mesh's list; or lovelace alone. */
export type Assets = Record<string, Quantity> | Asset[] | bigint | number;

/** A string is hex. `{cbor}` is data that is encoded already, and keeps its bytes. */
export type Data =
  | bigint
  | number
  | boolean
  | string
  | Uint8Array
  | readonly Data[]
  | ReadonlyMap<Data, Data>
  | { alternative: number | bigint; fields: readonly Data[] }
  | { cbor: string };

/** A string is text. One that is too long for the ledger is split into a list. */
export type Metadata =
  | bigint
  | number
  | string
  | Uint8Array
  | readonly Metadata[]
  | ReadonlyMap<Metadata, Metadata>
  | { [key: string]: Metadata | undefined };

/** As in cardano-cli's files. */
export type NativeScript =
  | { type: "sig"; keyHash: string }
  | { type: "before" | "after"; slot: Quantity }
  | { type: "all" | "any"; scripts: readonly NativeScript[] }
  | { type: "atLeast"; required: number; scripts: readonly NativeScript[] };

export interface PlutusScript {
  type: "PlutusV1" | "PlutusV2" | "PlutusV3";
  cbor: string;
}

export type Script =
  | NativeScript
  | PlutusScript
  | { type: "Native"; cbor: string }
  | { type: `PlutusScriptV${1 | 2 | 3}`; cborHex: string };

/** A UTxO, decoded or as CIP-30 hex; or just its reference, as an object or as `hash#index`. */
export type UtxoLike = UTxO | UTxOInput | string;
export type Utxos = UtxoLike | readonly UtxoLike[];

/** An address or an id, where the thing has one, or a hash. */
export type CredentialLike = string | CredentialHash;

export type Redeemer = Data | ((tx: BalancedTx) => Data | Promise<Data>);

/** Leave `script` out where an output that the transaction reads or spends holds it. */
export interface Witness {
  script?: Script;
  redeemer?: Redeemer;
}

export interface OutputOptions {
  /** Kept in the output. */
  datum?: Data;
  /** Its hash is kept in the output, and the datum itself in this transaction. */
  hashedDatum?: Data;
  datumHash?: string;
  /** A reference script. */
  script?: Script;
}

/** `policyId` is needed only where `script` is left out. */
export interface Policy extends Witness {
  policyId?: string;
}

export interface Token extends Policy {
  /** As text. */
  name: string;
  metadata: { [key: string]: Metadata | undefined };
  quantity?: Quantity;
  /** By default the token comes back with the change. */
  to?: string;
}

export interface ReferencedToken extends Token {
  /** Whoever can spend from this address can change the metadata. */
  referenceTo: string;
  kind?: "nft" | "ft" | "rft";
  extra?: Data;
}

/** By default the step's script acts, and without one the wallet's own key. */
export interface StakeWitness extends Witness {
  stake?: CredentialLike;
}

export interface DRepWitness extends Witness {
  drep?: CredentialLike;
}

export interface Delegation extends StakeWitness {
  pool?: string;
  drep?: CredentialLike | "abstain" | "noConfidence";
  /** Registers the stake credential in the same certificate. */
  register?: boolean;
}

export interface Anchor {
  url: string;
  hash: string;
}

export interface Fraction {
  numerator: Quantity;
  denominator: Quantity;
}

export interface PoolRegistration {
  pool: string;
  vrfKeyHash: string;
  pledge: Quantity;
  cost: Quantity;
  margin: Fraction;
  rewardAddress: string;
  owners: readonly CredentialLike[];
  /** An IP address or a DNS name. A name with no port is an SRV record. */
  relays?: readonly { host: string; port?: number }[];
  metadata?: Anchor;
  /** A pool that is registered already pays no deposit. */
  isUpdate?: boolean;
}

/** Cast as a DRep, unless `pool` or `committee` is given. */
export interface Ballot extends DRepWitness {
  /** `gov_action1…` or `hash#index`. */
  action: string;
  vote: "yes" | "no" | "abstain";
  anchor?: Anchor;
  pool?: string;
  /** The hot credential. */
  committee?: CredentialLike;
}

export type GovernanceAction =
  | { type: "info" | "noConfidence" }
  | { type: "parameterChange"; changes: Record<string, unknown> }
  | { type: "hardFork"; major: number; minor: number }
  | { type: "treasuryWithdrawals"; payments: readonly { address: string; lovelace: Quantity }[] }
  | { type: "newConstitution"; constitution: Anchor }
  | {
      type: "updateCommittee";
      remove?: readonly CredentialLike[];
      add?: readonly { cold: CredentialLike; lastEpoch: number }[];
      threshold: Fraction;
    };

export interface Proposal extends Witness {
  action: GovernanceAction;
  anchor: Anchor;
  /** The stake address that gets the deposit back: the wallet's by default. */
  depositTo?: string;
  /** The last action of this kind to be enacted. */
  previous?: string;
  /** The guardrails script's hash, where `script` is left out. */
  guardrails?: string;
}

/** Picks some of the candidates towards what is needed. It is asked again if fee or change call for more. */
export type CoinSelector = (candidates: UTxO[], needed: Record<string, bigint>) => UtxoLike[] | Promise<UtxoLike[]>;

/** As Mesh's evaluators. */
export interface Evaluator {
  evaluateTx(
    tx: string,
    utxos: UTxO[],
  ): Promise<{ tag: string; index: number; budget: { mem: Quantity; steps: Quantity } }[]>;
}
