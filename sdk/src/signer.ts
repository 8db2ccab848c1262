import { KeySigner, Signers } from "#core";
import { invalid, requireMethods, text } from "./boundary.ts";

/** One Ed25519 key, wherever it is. Keys, data and signatures are hex. */
export interface ISigner {
  getPublicKey(): Promise<string>;
  getPublicKeyHash(): Promise<string>;
  sign(data: string): Promise<string>;
  verify(data: string, signature: string): Promise<boolean>;
}

/** The part of a signer that the package calls. */
export type Signer = Pick<ISigner, "getPublicKey" | "sign"> & Partial<ISigner>;

const keys = new WeakMap<object, KeySigner>();

/** A key in wasm memory, which is wiped once the signer has been collected. */
export class BaseSigner implements ISigner {
  readonly #key: KeySigner;

  /** @internal */
  constructor(key: KeySigner) {
    this.#key = key;
    keys.set(this, key);
  }

  /** From 32 bytes. */
  static fromNormalKeyHex(hex: string): BaseSigner {
    return new BaseSigner(KeySigner.fromHex(text(hex, "key"), 32));
  }

  /** From 64 bytes. */
  static fromExtendedKeyHex(hex: string): BaseSigner {
    return new BaseSigner(KeySigner.fromHex(text(hex, "key"), 64));
  }

  static fromKeyHex(hex: string): BaseSigner {
    return new BaseSigner(KeySigner.fromHex(text(hex, "key")));
  }

  async getPublicKey(): Promise<string> {
    return this.#key.publicKey();
  }

  async getPublicKeyHash(): Promise<string> {
    return this.#key.publicKeyHash();
  }

  async sign(data: string): Promise<string> {
    return this.#key.sign(text(data, "data"));
  }

  async verify(data: string, signature: string): Promise<boolean> {
    return this.#key.verify(text(data, "data"), text(signature, "signature"));
  }
}

const ownSign = BaseSigner.prototype.sign;

/** Hands signers to the core. One of ours signs there directly, unless its `sign` was replaced. */
export async function gather(signers: readonly Signer[]): Promise<Signers> {
  if (!Array.isArray(signers)) throw invalid("The signers must be given as an array.");
  const gathered = new Signers();
  for (const signer of signers) {
    requireMethods(signer, "signer", "getPublicKey", "sign");
    const key = signer.sign === ownSign ? keys.get(signer) : undefined;
    if (key) gathered.addOwn(key);
    else
      gathered.addOutside(text(await signer.getPublicKey(), "signer's public key"), {
        sign: async (hex) => signer.sign(hex),
      });
  }
  return gathered;
}
