// The list in a deposit's or a commit's datum: each output's reference, and the output as serialised Plutus data.
import { parseAddress } from "../ledger/address.ts";
import { decode, fromHex, toHex, type Encodable, type Item } from "../ledger/cbor.ts";
import { makeOutput, POLICY_DIGITS, type Assets, type OutputRequest } from "../ledger/output.ts";
import { writeReference } from "../ledger/transaction.ts";
import { bytes, constr, list, readConstr, reserialise } from "./plutus-data.ts";
import { inLedgerOrder, type Utxos } from "./utxos.ts";

export interface Commit extends Omit<OutputRequest, "script"> {
  reference: string;
  scriptHash?: string;
}

const [BASE, POINTER, ENTERPRISE] = [0, 4, 6];
const maybe = (value?: Encodable): Item => (value === undefined ? constr(1) : constr(0, value));

export const commitsOf = (utxos: Utxos): Commit[] =>
  inLedgerOrder(utxos).map(([reference, { address, assets, inlineDatum, datumHash, script }]) => ({
    reference,
    address: address.text,
    assets: { ...assets },
    inlineDatum,
    datumHash: inlineDatum ? undefined : datumHash,
    scriptHash: script?.hash,
  }));

function readPointer(source: Buffer): bigint[] {
  const numbers: bigint[] = [];
  let value = 0n;
  for (const byte of source) {
    value = (value << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    numbers.push(value);
    value = 0n;
  }
  return numbers;
}

function writePointerNumber({ int }: Item): Buffer {
  const digits = [Number(int & 0x7fn)];
  for (let rest = int >> 7n; rest > 0n; rest >>= 7n) digits.unshift(Number(rest & 0x7fn) | 0x80);
  return Buffer.from(digits);
}

function addressData(address: string): Item {
  const raw = parseAddress(address).bytes;
  const [type, rest] = [raw.readUInt8() >> 4, raw.subarray(29)];
  const stake = type < POINTER ? constr(0, constr(type >> 1, rest)) : constr(1, ...readPointer(rest));
  return constr(0, constr(type & 1, raw.subarray(1, 29)), maybe(type < ENTERPRISE ? stake : undefined));
}

function readAddressData(item: Item): string {
  const [payment, stake] = [item.at(0).at(0), readConstr(item.at(0).at(1)).fields[0]];
  const write = (type: number, ...rest: Buffer[]): string =>
    toHex(Buffer.concat([Buffer.of((type + readConstr(payment).index) << 4), payment.at(0).at(0).bytes, ...rest]));
  if (!stake) return write(ENTERPRISE);
  if (readConstr(stake).index === 1) return write(POINTER, ...stake.list.map(writePointerNumber));
  const credential = stake.at(0).at(0);
  return write(BASE + 2 * readConstr(credential).index, credential.at(0).at(0).bytes);
}

function valueData({ lovelace = 0n, ...tokens }: Assets): Encodable {
  const policies = new Map([["", new Map<Encodable, Encodable>([[fromHex(""), lovelace]])]]);
  for (const [unit, quantity] of Object.entries(tokens).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const policy = unit.slice(0, POLICY_DIGITS);
    policies.set(policy, (policies.get(policy) ?? new Map()).set(fromHex(unit.slice(POLICY_DIGITS)), quantity));
  }
  return new Map([...policies].map(([policy, names]) => [fromHex(policy), names]));
}

function outputData({ address, assets, inlineDatum, datumHash, scriptHash }: Commit): Item {
  const byHash = datumHash ? constr(1, fromHex(datumHash)) : constr(0);
  const datum = inlineDatum ? constr(2, reserialise(decode(fromHex(inlineDatum)))) : byHash;
  return constr(0, addressData(address), valueData(assets), datum, maybe(scriptHash ? fromHex(scriptHash) : undefined));
}

/** A reference script does not come back: the data holds only its hash. */
function readOutputData(item: Item): OutputRequest {
  const fields = item.at(0);
  const quantities = fields
    .at(1)
    .entries.flatMap(([policy, names]) =>
      names.entries.map(([name, { int }]) => [policy.hex + name.hex || "lovelace", int]),
    );
  const {
    index,
    fields: [datum],
  } = readConstr(fields.at(2));
  return {
    address: readAddressData(fields.at(0)),
    assets: { lovelace: 0n, ...Object.fromEntries(quantities) },
    datumHash: index === 1 ? datum?.hex : undefined,
    inlineDatum: index === 2 && datum ? toHex(datum.raw) : undefined,
  };
}

export const referenceData = (reference: string): Item => constr(0, ...writeReference(reference));

export const writeCommits = (commits: Commit[]): Encodable =>
  list(commits.map((commit) => constr(0, referenceData(commit.reference), bytes(outputData(commit).raw))));

export function readCommits(item: Item): Utxos {
  return new Map(
    item.list.map((commit) => {
      const [reference, output] = [commit.at(0).at(0).at(0), decode(commit.at(0).at(1).bytes)];
      return [`${reference.at(0).hex}#${reference.at(1).int}`, makeOutput(readOutputData(output))];
    }),
  );
}
