// One payment key, as each library holds it. These objects are made once and kept.
import { randomBytes } from "node:crypto";
import type { Fetcher, Wallet } from "../sdk/src/index.ts";
import { cml, csl, loupe, mesh, sdkCrypto, type Untyped } from "./libraries.ts";

export const bytes = (text: string): Buffer => Buffer.from(text, "hex");
export const hex = (data: Uint8Array): string => Buffer.from(data).toString("hex");
export const randomHex = (size: number): string => randomBytes(size).toString("hex");

/** A test vector of BIP-39. */
export const ENTROPY = bytes("7f".repeat(32));
export const WORDS =
  `${"legal winner thank year wave sausage worth useful ".repeat(2)}legal winner thank year wave sausage worth title`.split(
    " ",
  );
export const KEY_PATH = [...[1852, 1815, 0].map((index) => index + loupe.HARDENED_OFFSET), 0, 0];

const root = csl.Bip32PrivateKey.from_bip39_entropy(ENTROPY, new Uint8Array());
export const cslKey = KEY_PATH.reduce((key, index) => key.derive(index), root).to_raw_key();
export const cmlKey = cml.PrivateKey.from_extended_bytes(cslKey.as_bytes());
export const sdkKey = sdkCrypto.Ed25519PrivateKey.fromExtendedHex(cslKey.to_hex());
export const meshSigner = await (await mesh.CardanoInMemoryBip32.fromMnemonic(WORDS)).getSigner(KEY_PATH);
export const loupeSigner = loupe.BaseSigner.fromExtendedKeyHex(cslKey.to_hex());
export const publicKey = cslKey.to_public().to_hex();

const options = { mnemonic: WORDS, networkId: 0, walletAddressType: loupe.AddressType.Base } as const;
export const loupeWallet = (fetcher?: Fetcher): Promise<Wallet> => loupe.Wallet.fromMnemonic({ ...options, fetcher });
export const meshWallet = (fetcher?: Fetcher): Promise<Untyped> =>
  mesh.CardanoHeadlessWallet.fromMnemonic({ ...options, fetcher });

/** The wallet's base address, in bech32. */
export const address = csl.Address.from_hex(await (await loupeWallet()).getChangeAddress()).to_bech32();
