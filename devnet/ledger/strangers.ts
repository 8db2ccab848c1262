// The payments of strangers that fill a busy block. They are made from the block's hash when someone asks, and stay
// out of the ledger's state, so a day of full blocks costs little time and memory.
import { createHash } from "node:crypto";
import { readAddress, type Address } from "./address.ts";
import { encode, fromHex, hashHex, type Encodable } from "./cbor.ts";
import { makeOutput } from "./output.ts";
import { seededRandom } from "./random.ts";
import type { Block } from "./state.ts";
import { readTransaction, type Transaction } from "./transaction.ts";

/** With one payer and four payees each, these name about 300 addresses in 85 kB, as a full block of mainnet does. */
export const PAYMENTS_PER_BLOCK = 64;
const PAYEES = 4;
const SIGNERS = 10;
const POPULATION = 4096;
const PAID = 25_000_000n;
const FEE = 220_000n;

export interface StrangersPayment {
  id: string;
  body: Buffer;
  payer: Address;
  payees: Address[];
}

const people: Address[] = [];
function stranger(number: number): Address {
  const hashes = (): Buffer => createHash("sha512").update(`stranger ${number}`).digest().subarray(0, 56);
  return (people[number] ??= readAddress(Buffer.concat([Buffer.of(0), hashes()])));
}

// Every payment has one shape, so a body is this with an input and addresses written over the marks.
const [INPUT_MARK, ADDRESS_MARK] = [Buffer.alloc(32, 0xee), Buffer.alloc(57, 0xdd)];
const OUTPUT = [ADDRESS_MARK, PAID];
const BODY = encode(
  new Map<Encodable, Encodable>()
    .set(0, [[INPUT_MARK, 0]])
    .set(1, Array(PAYEES).fill(OUTPUT))
    .set(2, FEE),
);
const [INPUT_AT, ADDRESS_AT, OUTPUT_SIZE] = [
  BODY.indexOf(INPUT_MARK),
  BODY.indexOf(ADDRESS_MARK),
  encode(OUTPUT).length,
];
const WITNESSES = encode(
  new Map([[0, Array.from({ length: SIGNERS }, (_, signer) => [Buffer.alloc(32, signer), Buffer.alloc(64, signer)])]]),
);
const whole = (body: Buffer): Buffer => Buffer.concat([fromHex("84"), body, WITNESSES, fromHex("f5f6")]);

/** What each payment adds to its block's totals. */
export const EACH_PAYMENT = { size: whole(BODY).length, output: PAID * BigInt(PAYEES), fee: FEE };

/** The start of each id that was ever made: enough to find its block again. */
const idStarts = new WeakMap<Block, Uint32Array>();
const startOf = (hex: string): number => parseInt(hex.slice(0, 8), 16);

/** A client pages through one block at a time. */
let latest: { block: Block; payments: StrangersPayment[] } | undefined;

export function strangersPayments(block: Block): StrangersPayment[] {
  if (!block.busy) return [];
  if (latest?.block === block) return latest.payments;
  const random = seededRandom(startOf(block.hash));
  const someone = (): Address => stranger(Math.floor(random() * POPULATION));
  const payments = Array.from({ length: PAYMENTS_PER_BLOCK }, (_, number) => {
    const [body, payees] = [Buffer.from(BODY), Array.from({ length: PAYEES }, someone)];
    body.write(block.hash, INPUT_AT, "hex");
    body[INPUT_AT] = number;
    payees.forEach(({ bytes }, index) => body.set(bytes, ADDRESS_AT + index * OUTPUT_SIZE));
    return { id: hashHex(body, 32), body, payer: someone(), payees };
  });
  idStarts.set(block, Uint32Array.from(payments.map(({ id }) => startOf(id))));
  latest = { block, payments };
  return payments;
}

/** `number` is its place among the block's payments by strangers. */
export function findStrangersPayment(
  id: string,
  blocks: Block[],
): { tx: Transaction; block: Block; number: number } | undefined {
  const start = startOf(id);
  for (const block of blocks) {
    if (!block.busy || !idStarts.get(block)?.includes(start)) continue;
    const number = strangersPayments(block).findIndex((payment) => payment.id === id);
    const payment = strangersPayments(block)[number];
    if (!payment) continue;
    const faucetInput = makeOutput({ address: payment.payer.text, assets: { lovelace: EACH_PAYMENT.output + FEE } });
    return { tx: { ...readTransaction(whole(payment.body)), faucetInput }, block, number };
  }
  return undefined;
}
