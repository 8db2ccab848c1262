// Pools' and proposals' terms, read from their CBOR and written for seeds.
import { randomBytes } from "node:crypto";
import { readAddress, stakeAddressOf, toBech32 } from "./address.ts";
import { decode, encode, fromHex, tagged, type Item } from "./cbor.ts";
import { readAnchor, type Anchor } from "./certificate.ts";
import { epochOf } from "./clock.ts";
import { parameters } from "./parameters.ts";
import type { Proposal } from "./state.ts";
import { splitReference } from "./transaction.ts";

export interface PoolTerms {
  hash: string;
  vrfKey: string;
  pledge: bigint;
  cost: bigint;
  /** From 0 to 1. */
  margin: number;
  rewardAddress: string;
  owners: string[];
  relays: Item[];
  anchor?: Anchor;
}

export function readPoolTerms(certificate: Buffer): PoolTerms {
  const item = decode(certificate);
  const margin = item.at(5).at(0);
  return {
    hash: item.at(1).hex,
    vrfKey: item.at(2).hex,
    pledge: item.at(3).int,
    cost: item.at(4).int,
    margin: Number(margin.at(0).int) / Number(margin.at(1).int),
    rewardAddress: readAddress(item.at(6).bytes).text,
    owners: item.at(7).list.map(({ hex }) => stakeAddressOf({ type: "key", hash: hex })),
    relays: item.at(8).list,
    anchor: readAnchor(item.at(9)),
  };
}

/** No host has a name under `.invalid`. */
export const madeUpAnchor = (): [string, Buffer] => ["https://devnet.invalid/metadata.json", randomBytes(32)];

export function poolCertificate(terms: Pick<PoolTerms, "hash" | "pledge" | "cost" | "margin">, named: boolean): Buffer {
  const { hash, pledge, cost, margin } = terms;
  if (!(margin >= 0 && margin <= 1)) throw new Error("A margin is a fraction from 0 to 1");
  if (pledge < 0n || cost < 0n) throw new Error("A pledge or a cost cannot be negative");
  const [operator, account] = [fromHex(hash), fromHex(`e0${hash}`)];
  const ratio = tagged(30, [Math.round(margin * 1e6), 1e6]);
  const anchor = named ? madeUpAnchor() : null;
  return encode([3, operator, randomBytes(32), pledge, cost, ratio, account, [operator], [], anchor]);
}

const INFO_ACTION = 6;

export const infoProposal = (): Item =>
  decode(encode([parameters.govActionDeposit, fromHex(`e0${"fa".repeat(28)}`), [INFO_ACTION], madeUpAnchor()]));

/** The CIP-129 id. */
export function proposalIdOf(reference: string): string {
  const { txId, index } = splitReference(reference);
  return toBech32("gov_action", fromHex(txId + index.toString(16).padStart(index > 255 ? 4 : 2, "0")));
}

/** As db-sync records them. A ratified action is enacted an epoch later, and an expired one is dropped then. */
export function proposalEpochs({ slot, closed }: Proposal, tipSlot: number): Record<string, number | null> {
  const at = (outcome: string, later = 0): number | null =>
    closed?.outcome === outcome && (later === 0 || closed.epoch + later <= epochOf(tipSlot))
      ? closed.epoch + later
      : null;
  return {
    ratified_epoch: at("ratified"),
    enacted_epoch: at("ratified", 1),
    dropped_epoch: at("dropped") ?? at("expired", 1),
    expired_epoch: at("expired"),
    expiration: epochOf(slot) + parameters.govActionLifetime + 1,
  };
}

const ACTION_TAGS = [
  "ParameterChange",
  "HardForkInitiation",
  "TreasuryWithdrawals",
  "NoConfidence",
  "NewCommittee",
  "NewConstitution",
  "InfoAction",
];

export const actionTagOf = (procedure: Item): string | undefined => ACTION_TAGS[actionKindOf(procedure)];

export const actionKindOf = (procedure: Item): number => Number(procedure.at(2).at(0).int);
