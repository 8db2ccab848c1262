// Scalus refuses to deregister an account in the transaction that withdraws its rewards, which the ledger allows.
// It is shown a stand-in instead, where those rewards come from an input. The stand-in's signatures cannot hold, so
// they are checked here on the real transaction, as are the network ids, which Scalus checks only after them.
import { createPublicKey, verify } from "node:crypto";
import { readAddress } from "./address.ts";
import { decode, encode, fromHex, Major, type Encodable, type Item } from "./cbor.ts";
import type { Output } from "./output.ts";
import type { Transaction } from "./transaction.ts";

export interface StandIn {
  bytes: Buffer;
  accounts: string[];
  lovelace: bigint;
}

/** The same bytes with those withdrawals zeroed, or nothing if the transaction needs no stand-in or cannot have one. */
export function standInFor(tx: Transaction): StandIn | undefined {
  const accounts = tx.steps.flatMap((step) =>
    step.kind === "deregister" && tx.withdrawals.get(step.account) ? [step.account] : [],
  );
  if (accounts.length === 0) return undefined;
  const copy = decode(Buffer.from(tx.bytes));
  // Scalus would stop before it ran a script or checked a Byron witness.
  if (tx.redeemerCount > 0 || !tx.isValid || copy.at(1).field(2)) return undefined;
  let lovelace = 0n;
  for (const [account, amount] of copy.at(0).field(5)?.entries ?? []) {
    if (!accounts.includes(readAddress(account.bytes).text)) continue;
    lovelace += amount.int;
    // The width stays, and with it the least fee.
    amount.raw.fill(0, amount.raw.length > 1 ? 1 : 0);
  }
  return { bytes: copy.raw, accounts, lovelace };
}

export function withMoreLovelace({ item, assets }: Output, more: bigint): Item {
  const raise = (value: Item): Encodable =>
    value.major === Major.uint ? assets.lovelace + more : [assets.lovelace + more, value.at(1)];
  const raised =
    item.major === Major.array
      ? item.list.map((member, index) => (index === 1 ? raise(member) : member))
      : new Map(item.entries.map(([key, member]) => [key, key.int === 1n ? raise(member) : member]));
  return decode(encode(raised));
}

export function checkSignaturesAndNetwork(tx: Transaction): void {
  const whole = decode(tx.bytes);
  for (const witness of whole.at(1).field(0)?.list ?? []) {
    const x = witness.at(0).bytes.toString("base64url");
    const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
    if (!verify(null, fromHex(tx.id), key, witness.at(1).bytes))
      throw new Error(`InvalidWitnessesUTXOW: invalid signature by ${witness.at(0).hex}`);
  }
  if (whole.at(0).field(15)?.int || tx.outputs.some(({ address }) => address.text.startsWith("addr1")))
    throw new Error("WrongNetwork: the transaction is for mainnet");
}
