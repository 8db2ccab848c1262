// Compiled, and never run. Each expected error shows that a type is not `any`.
import {
  AddressType,
  BlockfrostProvider,
  CardanoSigner,
  HydraProvider,
  InMemoryBip32,
  injectWallet,
  KoiosProvider,
  txToJson,
  Wallet,
} from "loupe-wallet";
import type { DataSignature, Fetcher, Signer, UTxO, WalletError } from "loupe-wallet";
import { CardanoInMemoryBip32, MeshCardanoHeadlessWallet } from "loupe-wallet/mesh";
import type { CardanoHeadlessWalletConfig, ICardanoWallet } from "loupe-wallet/mesh";

export async function use(mnemonic: string[], tx: string, remote: Signer): Promise<unknown[]> {
  const fetcher: Fetcher = new KoiosProvider("preprod");
  const submitter = new BlockfrostProvider({ projectId: "preprod1" });
  const options = { mnemonic, networkId: 0, fetcher, submitter };
  const wallet: Wallet = await Wallet.fromMnemonic({ ...options, walletAddressType: AddressType.Base });
  const utxos: UTxO[] = await wallet.getUtxosMesh();
  const signature: DataSignature = await wallet.signData(await wallet.getChangeAddress(), "00");
  const signer = await (await InMemoryBip32.fromMnemonic(mnemonic)).getSigner("m/0'");
  const signed: string = await CardanoSigner.signTx(tx, [signer, remote], true);
  injectWallet(wallet, { approve: ({ method }) => method === "enable" }).remove();

  const config: CardanoHeadlessWalletConfig = {
    addressSource: { type: "secretManager", secretManager: await CardanoInMemoryBip32.fromMnemonic(mnemonic) },
    networkId: 0,
  };
  const meshWallet = await MeshCardanoHeadlessWallet.create(config);
  const asMesh: ICardanoWallet = meshWallet;
  const collateral: string[] = await meshWallet.getCollateral();

  // @ts-expect-error There may be none.
  const strictCollateral: string[] = await wallet.getCollateral();
  // @ts-expect-error The network is required.
  await Wallet.fromMnemonic({ mnemonic });
  // @ts-expect-error A quantity is text.
  const quantity: number | undefined = utxos[0]?.output.amount[0]?.quantity;

  const code = await wallet.submitTx(signed).catch((error: WalletError) => error.code);
  return [signature, asMesh, collateral, strictCollateral, quantity, code, txToJson(signed).body];
}

export async function useHead(wallet: Wallet): Promise<string> {
  const hydra = new HydraProvider({ httpUrl: "http://127.0.0.1:4001", parent: new KoiosProvider("preprod") });
  const seen: (bigint | string | undefined)[] = [];
  hydra.onMessage((message) => {
    if (message.tag === "TxValid") seen.push(message.transactionId);
    if (message.tag === "Greetings") seen.push(message.snapshotUtxo?.["a#0"]?.value.lovelace);
    // @ts-expect-error Only some messages have it.
    seen.push(message.transactionId);
  });
  // @ts-expect-error It takes one or the other.
  await hydra.deposit({ wallet, assets: 1n, utxos: [] });
  return hydra.deposit({ wallet, assets: { lovelace: 5_000_000n } });
}
