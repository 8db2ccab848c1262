// The exports of "loupe-wallet". What is here stays for ever.
export type {
  AddressParts,
  AddressRange,
  Asset,
  CredentialHash,
  DataSignature,
  ParsedAddress,
  Protocol,
  UTxO,
} from "#core";
export { AddressType, deriveAddresses, makeAddress, parseAddress, type WalletAddressType } from "./addresses.ts";
export {
  type DerivationPath,
  generateMnemonic,
  HARDENED_OFFSET,
  InMemoryBip32,
  type ISecretManager,
  type Mnemonic,
} from "./bip32.ts";
export type { WalletError } from "./boundary.ts";
export { CardanoSigner } from "./cardano-signer.ts";
export type { Fetcher, Submitter } from "./connection.ts";
export { type Cip116Json, plutusDataToJson, txId, txToJson, utxoToJson, valueToJson } from "./decode.ts";
export { type ApprovalRequest, type InjectedWallet, type InjectOptions, injectWallet } from "./inject.ts";
export { type BlockfrostOptions, BlockfrostProvider, type KoiosOptions, KoiosProvider } from "./providers.ts";
export { BaseSigner, type ISigner, type Signer } from "./signer.ts";
export type { AddressSource, CliKey, CredentialSource, WalletOptions } from "./wallet-sources.ts";
export { Wallet, type WalletConfig } from "./wallet.ts";

export type { BalancedTx } from "./builder/balanced-tx.ts";
export { dataHash, decodeData, encodeData, readField, textToHex } from "./builder/data.ts";
export { applyParameters, type Blueprint, loadBlueprint, scriptHash, uniqueTokenName } from "./builder/scripts.ts";
export { addWitnesses, maskMetadata, outputsOf, restoreMetadata } from "./builder/transactions.ts";
export { TxBuilder, type TxBuilderOptions } from "./builder/tx-builder.ts";
export type {
  Assets,
  CoinSelector,
  Data,
  Evaluator,
  Metadata,
  NativeScript,
  PlutusScript,
  Redeemer,
  Script,
  UtxoLike,
} from "./builder/types.ts";

export type { HydraError } from "./hydra/errors.ts";
export type {
  HeadStatus,
  HydraMessage,
  HydraOutput,
  HydraSnapshot,
  HydraTransaction,
  HydraUTxOs,
} from "./hydra/messages.ts";
export type { DepositRequest, HydraOptions } from "./hydra/options.ts";
export { HydraProvider } from "./hydra/provider.ts";

export type { BatchReview, Order, OrderKind, Severity, TxReview, TxWarning as Warning, WarningCode } from "#core";
