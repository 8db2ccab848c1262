// The exports of "loupe-wallet/mesh": Mesh 2's Cardano names, and those that it had in earlier betas.
export { AddressType, type WalletAddressType } from "../addresses.ts";
export { HARDENED_OFFSET, InMemoryBip32, InMemoryBip32 as CardanoInMemoryBip32 } from "../bip32.ts";
export { BaseSigner } from "../signer.ts";
export type { CredentialSource } from "../wallet-sources.ts";
export type { WalletConfig as CardanoHeadlessWalletConfig } from "../wallet.ts";
export { CardanoAddress, type Credential, CredentialType } from "./address.ts";
export { type Cardano, CardanoBrowserWallet, type ICardanoWallet, MeshCardanoBrowserWallet } from "./browser-wallet.ts";
export { CardanoHeadlessWallet, CardanoSigner, MeshCardanoHeadlessWallet } from "./headless-wallet.ts";
