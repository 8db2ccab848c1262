// CBOR that keeps each item's original bytes, because ids and hashes are taken over those.
import { blake2b } from "@noble/hashes/blake2b";

export const toHex = (bytes: Uint8Array): string => Buffer.from(bytes).toString("hex");
export const hashHex = (bytes: Uint8Array, length: number): string => toHex(blake2b(bytes, { dkLen: length }));

export function fromHex(text: string): Buffer {
  if (!/^([0-9a-f]{2})*$/i.test(text)) throw new Error("Expected hex digits in pairs");
  return Buffer.from(text, "hex");
}

export const Major = { uint: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 } as const;
const INDEFINITE = 31;
const BREAK = 0xff;

export class Item {
  constructor(
    readonly major: number,
    readonly argument: bigint,
    readonly raw: Buffer,
    private readonly children: Item[],
    private readonly content?: Buffer,
  ) {}

  get int(): bigint {
    return this.major === Major.negative ? -1n - this.argument : this.expect(Major.uint).argument;
  }

  get bytes(): Buffer {
    if (this.major === Major.tag) return this.at(0).bytes;
    return this.expect(Major.bytes).content ?? Buffer.concat(this.children.map((chunk) => chunk.bytes));
  }

  get hex(): string {
    return toHex(this.bytes);
  }

  get text(): string {
    return this.expect(Major.text).content?.toString() ?? this.children.map((chunk) => chunk.text).join("");
  }

  /** The members of an array, or of a set with its tag. */
  get list(): Item[] {
    return this.major === Major.tag ? this.at(0).list : this.expect(Major.array).children;
  }

  get entries(): [Item, Item][] {
    const { length } = this.expect(Major.map).children;
    return Array.from({ length: length / 2 }, (_, index) => [this.at(2 * index), this.at(2 * index + 1)]);
  }

  at(index: number): Item {
    const child = this.children[index];
    if (!child) throw new Error(`Expected a CBOR item at position ${index}`);
    return child;
  }

  field(key: number): Item | undefined {
    return this.entries.find(([name]) => name.int === BigInt(key))?.[1];
  }

  private expect(major: number): this {
    if (this.major !== major) throw new Error(`Expected CBOR major type ${major}, found ${this.major}`);
    return this;
  }
}

/** Reads one item, whatever follows it. */
export function decodeFirst(source: Buffer): Item {
  let offset = 0;
  const take = (length: number): Buffer => {
    if (offset + length > source.length) throw new Error("The CBOR ends early");
    return source.subarray(offset, (offset += length));
  };
  const read = (): Item => {
    const start = offset;
    const first = take(1).readUInt8();
    const [major, info] = [first >> 5, first & 31];
    const children: Item[] = [];
    let argument = BigInt(info);
    let content: Buffer | undefined;
    if (info === INDEFINITE && major >= Major.bytes && major <= Major.map) {
      while (source[offset] !== BREAK) children.push(read());
      take(1);
    } else {
      if (info > 27) throw new Error(`Malformed CBOR at byte ${start}`);
      if (info >= 24) argument = BigInt(`0x${toHex(take(2 ** (info - 24)))}`);
      const count = Number(argument);
      if (major === Major.bytes || major === Major.text) content = take(count);
      const childCount = major === Major.array ? count : major === Major.map ? 2 * count : Number(major === Major.tag);
      while (children.length < childCount) children.push(read());
    }
    return new Item(major, argument, source.subarray(start, offset), children, content);
  };
  return read();
}

export function decode(source: Buffer): Item {
  const item = decodeFirst(source);
  if (item.raw.length < source.length) throw new Error("Bytes follow the CBOR item");
  return item;
}

/** An `Item` is written with its original bytes. */
export type Encodable =
  number | bigint | boolean | string | null | Buffer | Item | Encodable[] | Map<Encodable, Encodable>;

function head(major: number, argument: bigint | number): Buffer {
  if (argument < 24) return Buffer.of((major << 5) | Number(argument));
  const width = [1, 2, 4, 8].findIndex((bytes) => argument < 1n << BigInt(8 * bytes));
  if (width < 0) throw new Error(`${argument} does not fit in 64 bits`);
  const digits = argument.toString(16).padStart(2 ** (width + 1), "0");
  return Buffer.concat([Buffer.of((major << 5) | (24 + width)), fromHex(digits)]);
}

export function encode(value: Encodable): Buffer {
  if (value instanceof Item) return value.raw;
  if (value === null) return head(Major.simple, 22);
  if (typeof value === "boolean") return head(Major.simple, value ? 21 : 20);
  if (typeof value === "string") return Buffer.concat([head(Major.text, Buffer.byteLength(value)), Buffer.from(value)]);
  if (Array.isArray(value)) return Buffer.concat([head(Major.array, value.length), ...value.map(encode)]);
  if (value instanceof Map) return Buffer.concat([head(Major.map, value.size), ...[...value].flat().map(encode)]);
  if (typeof value === "object") return Buffer.concat([head(Major.bytes, value.length), value]);
  return value < 0 ? head(Major.negative, -1n - BigInt(value)) : head(Major.uint, value);
}

export const tagged = (tag: number, value: Encodable): Item =>
  decode(Buffer.concat([head(Major.tag, tag), encode(value)]));
