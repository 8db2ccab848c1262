import { drepIdOf, poolIdOf, readAddress } from "./address.ts";
import { decode, fromHex, hashHex, Major, toHex, type Item } from "./cbor.ts";
import { readAnchor, readCertificate, type Step, type Anchor } from "./certificate.ts";
import { readOutput, readScript, type Assets, type Output, type Script } from "./output.ts";

export interface Vote {
  role: "committee" | "drep" | "pool";
  /** A DRep or pool id, or a committee member's hash. */
  voter: string;
  proposal: string;
  choice: string;
  anchor?: Anchor;
}

/** Outputs and proposals are named by a reference, `txId#index`. */
export interface Transaction {
  id: string;
  bytes: Buffer;
  isValid: boolean;
  inputs: string[];
  collateral: string[];
  referenceInputs: string[];
  outputs: Output[];
  collateralReturn?: Output;
  fee: bigint;
  donation: bigint;
  validFrom?: bigint;
  validUntil?: bigint;
  steps: Step[];
  withdrawals: Map<string, bigint>;
  votes: Vote[];
  proposals: Item[];
  /** Negative for a burn. */
  mint: Assets;
  /** The map from labels to metadata. */
  metadata?: Item;
  redeemerCount: number;
  scripts: Script[];
  /** CBOR by hash, of those in the witness set. */
  datums: Map<string, string>;
  /** The made-up input of a faucet payment, which no earlier transaction produced. */
  faucetInput?: Output;
  /** A step of the Hydra protocol, which is not judged. It moves tokens that exist already. */
  byHydraNode?: boolean;
  /** Made by a control in the name of keys that it lacks. Only its collateral must exist. */
  unsigned?: boolean;
}

const readReference = (item: Item): string => `${item.at(0).hex}#${item.at(1).int}`;

export function writeReference(reference: string): [Buffer, number] {
  const { txId, index } = splitReference(reference);
  return [fromHex(txId), index];
}

export function splitReference(reference: string): { txId: string; index: number } {
  const [txId = "", index] = reference.split("#");
  return { txId, index: Number(index) };
}

function readVoter(item: Item): Pick<Vote, "role" | "voter"> {
  const [kind, hash] = [item.at(0).int, item.at(1).hex];
  if (kind < 2n) return { role: "committee", voter: hash };
  if (kind === 4n) return { role: "pool", voter: poolIdOf(hash) };
  return { role: "drep", voter: drepIdOf({ type: kind === 2n ? "key" : "script", hash }) };
}

const readVotes = ([voter, votes]: [Item, Item]): Vote[] =>
  votes.entries.map(([proposal, procedure]) => ({
    ...readVoter(voter),
    proposal: readReference(proposal),
    choice: ["no", "yes"][Number(procedure.at(0).int)] ?? "abstain",
    anchor: readAnchor(procedure.at(1)),
  }));

/** Auxiliary data has had three forms: Shelley's map, Allegra's array and Alonzo's tagged map. */
function readMetadata(auxiliary: Item): Item | undefined {
  if (auxiliary.major === Major.tag) return auxiliary.at(0).field(0);
  if (auxiliary.major === Major.array) return auxiliary.at(0);
  return auxiliary.major === Major.map ? auxiliary : undefined;
}

export function readTransaction(bytes: Buffer): Transaction {
  const [body, witnesses, validity, auxiliary] = decode(bytes).list;
  if (!body || !witnesses || !validity) throw new Error("A transaction is an array of four items");
  const list = (key: number, map = body): Item[] => map.field(key)?.list ?? [];
  const entries = (key: number): [Item, Item][] => body.field(key)?.entries ?? [];
  const collateralReturn = body.field(16);
  const redeemers = witnesses.field(5);
  const scriptKeysByLanguage = [1, 3, 6, 7];
  return {
    id: hashHex(body.raw, 32),
    bytes,
    isValid: toHex(validity.raw) === "f5",
    inputs: list(0).map(readReference),
    collateral: list(13).map(readReference),
    referenceInputs: list(18).map(readReference),
    outputs: list(1).map(readOutput),
    collateralReturn: collateralReturn && readOutput(collateralReturn),
    fee: body.field(2)?.int ?? 0n,
    donation: body.field(22)?.int ?? 0n,
    validFrom: body.field(8)?.int,
    validUntil: body.field(3)?.int,
    steps: list(4).flatMap(readCertificate),
    withdrawals: new Map(entries(5).map(([account, amount]) => [readAddress(account.bytes).text, amount.int])),
    votes: entries(19).flatMap(readVotes),
    proposals: list(20),
    mint: Object.fromEntries(
      entries(9).flatMap(([policy, names]) => names.entries.map(([name, { int }]) => [policy.hex + name.hex, int])),
    ),
    metadata: auxiliary && readMetadata(auxiliary),
    redeemerCount: (redeemers?.major === Major.map ? redeemers.entries : list(5, witnesses)).length,
    scripts: scriptKeysByLanguage.flatMap((key, language) =>
      list(key, witnesses).map((item) => readScript(language, item)),
    ),
    datums: new Map(list(4, witnesses).map(({ raw }) => [hashHex(raw, 32), toHex(raw)])),
  };
}
