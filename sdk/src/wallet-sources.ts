// From each kind of secret to the core's wallet.
import { KeySigner, WalletCore } from "#core";
import type { WalletAddressType } from "./addresses.ts";
import { HARDENED_OFFSET, type ISecretManager, rootKeyOf } from "./bip32.ts";
import { invalid, object, toJson } from "./boundary.ts";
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
  const { networkId, walletAddressType, accountIndex } = options;
  const settings = { networkId, walletAddressType, accountIndex };

  if (object(source, "addressSource").type === "secretManager" && "secretManager" in source) {
    const root = rootKeyOf(object(source.secretManager, "secretManager"));
    if (root) return WalletCore.fromRoot(root, toJson(settings), connect(options));
    return openWallet(await firstSigners(source.secretManager, accountIndex ?? 0), options);
  }

  if (!("paymentCredential" in source) || source.paymentCredential?.type !== "signer")
    throw invalid("The payment credential must be a signer: a wallet cannot sign for a script.");
  const { paymentCredential, stakeCredential, drepCredential } = source;
  const signers = [paymentCredential, stakeCredential, drepCredential].flatMap((part) =>
    part?.type === "signer" ? [part.signer] : [],
  );
  const describe = (part?: CredentialSource): unknown =>
    part && (part.type === "signer" ? "signer" : { scriptHash: part.scriptHash });
  const described = toJson({ ...settings, stake: describe(stakeCredential), drep: describe(drepCredential) });
  return WalletCore.fromSigners(await gather(signers), described, connect(options));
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
  return { type: "signer", signer: new BaseSigner(KeySigner.fromCliKey(cliKeyText(key))) };
}

function cliKeyText(key: CliKey): string {
  if (typeof key === "string") return key;
  if (!ArrayBuffer.isView(key)) return toJson(key);
  // PowerShell and Notepad save text as UTF-16, with a byte-order mark.
  const encoding = key[0] === 0xff ? "utf-16le" : key[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(key);
}
