import { entropyOfHex, entropyOfPhrase, newPhrase, RootKey, stretchingRounds } from "#core";
import { pbkdf2 } from "#platform";
import { invalid, text } from "./boundary.ts";
import { BaseSigner, type Signer } from "./signer.ts";

export const HARDENED_OFFSET = 0x80000000;
const ROOT_KEY_BYTES = 96;

/** Indices, with `HARDENED_OFFSET` added to the hardened ones, or text such as `m/1852'/1815'/0'/0/0`. */
export type DerivationPath = readonly number[] | string;

/** The words, or text as it was typed or pasted. */
export type Mnemonic = readonly string[] | string;

/** Hands out signers by path, from wherever the root key is. */
export interface ISecretManager {
  getPublicKey?(path: DerivationPath): Promise<string>;
  getSigner(path: DerivationPath): Promise<Signer>;
}

const roots = new WeakMap<object, RootKey>();

export const rootKeyOf = (manager: ISecretManager): RootKey | undefined =>
  manager.getSigner === InMemoryBip32.prototype.getSigner ? roots.get(manager) : undefined;

/** A BIP32-Ed25519 key in wasm memory, which is wiped once this object has been collected. */
export class InMemoryBip32 implements ISecretManager {
  readonly #root: RootKey;

  private constructor(root: RootKey) {
    this.#root = root;
    roots.set(this, root);
  }

  /** `password` is the phrase's optional passphrase. */
  static async fromMnemonic(mnemonic: Mnemonic, password?: string): Promise<InMemoryBip32> {
    const words = [mnemonic].flat();
    if (words.some((word) => typeof word !== "string")) throw invalid("The mnemonic must be a list of words, or text.");
    return new InMemoryBip32(await stretch(entropyOfPhrase(words.join(" ")), password));
  }

  static async fromEntropy(entropy: string, password?: string): Promise<InMemoryBip32> {
    return new InMemoryBip32(await stretch(entropyOfHex(text(entropy, "entropy")), password));
  }

  /** From 96 bytes: an extended key and its chain code. */
  static fromKeyHex(hex: string): InMemoryBip32 {
    return new InMemoryBip32(RootKey.fromHex(text(hex, "key")));
  }

  static fromBech32(bech32: string): InMemoryBip32 {
    return new InMemoryBip32(RootKey.fromBech32(text(bech32, "key")));
  }

  /** The public key and chain code at `path`, or of the held key itself. */
  async getPublicKey(path: DerivationPath = []): Promise<string> {
    return this.#root.publicKey(pathText(path));
  }

  async getSigner(path: DerivationPath): Promise<BaseSigner> {
    return new BaseSigner(this.#root.signer(pathText(path)));
  }
}

/** A new phrase of 24 words. */
export function generateMnemonic(): string[] {
  return newPhrase();
}

async function stretch(entropy: Uint8Array, password: string | undefined): Promise<RootKey> {
  let encoded: Uint8Array | undefined;
  try {
    const passphrase = text(password ?? "", "password");
    encoded = new TextEncoder().encode(passphrase);
    const stretched = await pbkdf2(encoded, entropy, stretchingRounds(), ROOT_KEY_BYTES);
    return stretched ? RootKey.fromStretched(stretched) : RootKey.fromEntropy(entropy, passphrase);
  } finally {
    entropy.fill(0);
    encoded?.fill(0);
  }
}

function pathText(path: DerivationPath): string {
  if (typeof path === "string") return path;
  if (!Array.isArray(path) || path.some((index) => typeof index !== "number"))
    throw invalid("A derivation path is a list of numbers, or text such as m/1852'/1815'/0'/0/0.");
  // `index | HARDENED_OFFSET` comes out negative in JavaScript.
  const unsigned = path.map((index) => (index < -HARDENED_OFFSET / 2 && index === (index | 0) ? index >>> 0 : index));
  return ["m", ...unsigned.map((index) => (index >= HARDENED_OFFSET ? `${index - HARDENED_OFFSET}'` : index))].join(
    "/",
  );
}
