// From each kind of secret to the core's wallet.
import { KeySigner, WalletCore } from "#core";
import { AddressType, type WalletAddressType } from "./addresses.ts";
import { HARDENED_OFFSET, type ISecretManager, rootKeyOf } from "./bip32.ts";
import { invalid, networkIdOf, object, requireMethods, text, toJson, wholeNumber } from "./boundary.ts";
import { connect, type Services } from "./connection.ts";
import { BaseSigner, gather, type Signer } from "./signer.ts";

export interface WalletOptions extends Services {
  /** 0 for a test network, 1 for mainnet. */
  networkId: number;
  /** Base by default, unless there is no stake part. */
  walletAddressType?: WalletAddressType;
  /** Which account of a root key: 0 by default. */
  accountIndex?: number;
}

export type CredentialSource = { type: "signer"; signer: Signer } | { type: "scriptHash"; scriptHash: string };

export type AddressSource =
  | { type: "secretManager"; secretManager: ISecretManager }
  | {
      type: "credentials";
      paymentCredential: CredentialSource;
      stakeCredential?: CredentialSource;
      drepCredential?: CredentialSource;
    };

/** A key file of cardano-cli as text, as bytes or parsed; or just its `cborHex`. */
export type CliKey = string | Uint8Array | { type?: string; cborHex: string };

export async function openWallet(source: AddressSource, options: WalletOptions): Promise<WalletCore> {
  const settings = settingsOf(options);

  if (object(source, "addressSource").type !== "credentials" && source.type !== "secretManager")
    throw invalid('The type of an addressSource is "secretManager" or "credentials".');
  if (source.type === "secretManager") {
    requireMethods(source.secretManager, "secretManager", "getSigner");
    const root = rootKeyOf(source.secretManager);
    if (root) return WalletCore.fromRoot(root, toJson(settings), connect(options));
    return openWallet(await firstSigners(source.secretManager, settings.accountIndex), options);
  }

  const { paymentCredential, stakeCredential, drepCredential } = source;
  if (describe(paymentCredential) !== "signer")
    throw invalid("The payment credential must be a signer: a wallet cannot sign for a script.");
  const signers = [paymentCredential, stakeCredential, drepCredential].flatMap((part) =>
    part?.type === "signer" ? [part.signer] : [],
  );
  const described = toJson({ ...settings, stake: describe(stakeCredential), drep: describe(drepCredential) });
  return WalletCore.fromSigners(await gather(signers), described, connect(options));
}

function settingsOf({ networkId, walletAddressType, accountIndex }: WalletOptions) {
  if (walletAddressType != null && ![AddressType.Base, AddressType.Enterprise].includes(walletAddressType))
    throw invalid("walletAddressType must be AddressType.Base or AddressType.Enterprise.");
  return {
    networkId: networkIdOf(networkId),
    walletAddressType,
    accountIndex: wholeNumber(accountIndex ?? 0, "accountIndex"),
  };
}

function describe(part: CredentialSource | undefined): "signer" | { scriptHash: string } | undefined {
  if (part == null) return undefined;
  if (part.type === "signer") return "signer";
  if (part.type === "scriptHash") return { scriptHash: text(part.scriptHash, "script hash") };
  throw invalid('A credential source is { type: "signer", signer } or { type: "scriptHash", scriptHash }.');
}

/** A manager of the caller's own is asked for three keys only, since each may cost a call to somewhere remote. */
async function firstSigners(manager: ISecretManager, account: number): Promise<AddressSource> {
  const at = async (role: number): Promise<CredentialSource> => ({
    type: "signer",
    signer: await manager.getSigner([...[1852, 1815, account].map((index) => index + HARDENED_OFFSET), role, 0]),
  });
  return {
    type: "credentials",
    paymentCredential: await at(0),
    stakeCredential: await at(2),
    drepCredential: await at(3),
  };
}

export function cliCredential(key: CliKey): CredentialSource {
  const contents = cliKeyText(key);
  if (contents.includes("\0"))
    throw invalid("The key file seems to be UTF-16, read as UTF-8. Pass its bytes: read it with no encoding.");
  if (/\.skey$/.test(contents)) throw invalid("Pass the contents of the key file, not its path.");
  return { type: "signer", signer: new BaseSigner(KeySigner.fromCliKey(contents)) };
}

function cliKeyText(key: CliKey): string {
  if (typeof key === "string") return key;
  if (key instanceof Promise) throw invalid("A key file was given as a promise. Is an await missing?");
  if (!ArrayBuffer.isView(key)) return toJson(object(key, "key file, if it is not text,"));
  // PowerShell and Notepad save text as UTF-16, with a byte-order mark.
  const encoding = key[0] === 0xff ? "utf-16le" : key[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(key);
}
