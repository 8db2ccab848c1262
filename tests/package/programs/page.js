import { generateMnemonic, injectWallet, KoiosProvider, Wallet } from "loupe-wallet";
import { MeshCardanoBrowserWallet } from "loupe-wallet/mesh";

window.pay = async (url, mnemonic, tx) => {
  const provider = new KoiosProvider(url);
  injectWallet(await Wallet.fromMnemonic({ mnemonic, networkId: 0, fetcher: provider, submitter: provider }), {
    name: "test",
  });
  const wallet = await MeshCardanoBrowserWallet.enable("test");
  const id = await wallet.submitTx(await wallet.signTxReturnFullTx(tx));
  return { address: await wallet.getChangeAddress(), id, words: generateMnemonic().length };
};
