import { NetworkType, Wallet } from "@cardano-foundation/cardano-connect-with-wallet-core";

export async function connect() {
  const installed = Wallet.getInstalledWalletExtensions(["loupe"]);
  await new Promise((resolve, reject) => Wallet.connect("loupe", NetworkType.TESTNET, resolve, reject));
  return { installed, wallet: Wallet.enabledWalletObserver.get(), stakeAddress: Wallet.stakeAddressObserver.get() };
}

export const logIn = (challenge) =>
  new Promise((resolve, reject) => {
    Wallet.signMessage(challenge, (signature, key) => resolve({ signature, key }), reject, NetworkType.TESTNET).catch(
      reject,
    );
  });
