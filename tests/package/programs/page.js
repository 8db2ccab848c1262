import { generateMnemonic, HydraProvider, injectWallet, KoiosProvider, scriptHash, Wallet } from "loupe-wallet";
import { MeshCardanoBrowserWallet } from "loupe-wallet/mesh";

function open(url, mnemonic) {
  const provider = new KoiosProvider(url);
  return Wallet.fromMnemonic({ mnemonic, networkId: 0, fetcher: provider, submitter: provider });
}

async function send(wallet, builder) {
  return wallet.submitTx(await wallet.signTxReturnFullTx(await builder.complete()));
}

window.buildPayment = async (url, mnemonic, address) => {
  const wallet = await open(url, mnemonic);
  return send(wallet, wallet.newTx().payTo(address, 5_000_000n));
};

window.buildMint = async (url, mnemonic, script, name) => {
  const wallet = await open(url, mnemonic);
  const unit = scriptHash(script) + name;
  await send(wallet, wallet.newTx().mint({ [unit]: 1n }, { script, redeemer: 0 }));
  return unit;
};

window.pay = async (url, mnemonic, tx) => {
  injectWallet(await open(url, mnemonic), { name: "test" });
  const wallet = await MeshCardanoBrowserWallet.enable("test");
  const id = await wallet.submitTx(await wallet.signTxReturnFullTx(tx));
  return { address: await wallet.getChangeAddress(), id, words: generateMnemonic().length };
};

window.openHead = async (httpUrl) => {
  const hydra = new HydraProvider({ httpUrl });
  await hydra.connect();
  await hydra.init();
  const statuses = [hydra.status, await hydra.fetchStatus()];
  await hydra.disconnect();
  return statuses;
};
