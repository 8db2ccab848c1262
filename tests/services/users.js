// The package and the extension behind one interface, so that a server's tests hold for both.
import { carryOut, sending, to } from "../everyday/wallet.js";
import { loupe, walletWith } from "../package/built.js";
import { HeadlessWallet } from "../support/headless.js";
import { bech32Of } from "../support/keys.js";
import { ADA, readUtxo, SHOP } from "../support/transactions.js";

const lovelaceIn = (utxos) => utxos.map(readUtxo).reduce((sum, { lovelace }) => sum + lovelace, 0n);

/** Each restores the tests' phrase from a server with Blockfrost's routes. `pay` gives the transaction's id. */
export const RESTORE = {
  async package({ url, submitUrl }) {
    const provider = new loupe.BlockfrostProvider({ url, submitUrl });
    const wallet = await walletWith({ fetcher: provider, submitter: provider });
    return {
      balance: async () => lovelaceIn(await wallet.getUtxos()),
      async pay(ada) {
        const tx = await wallet
          .newTx()
          .payTo(bech32Of(SHOP), BigInt(ada) * ADA)
          .complete();
        return wallet.submitTx(await wallet.signTxReturnFullTx(tx));
      },
    };
  },

  async extension({ url, submitUrl }) {
    const wallet = new HeadlessWallet();
    await wallet.setUp({ chain: "custom", service: "blockfrost", url, submitUrl });
    await wallet.screen("firstLook");
    const site = await wallet.connect();
    return {
      balance: async () => lovelaceIn(await site.call("getUtxos")),
      pay: async (ada) => (await carryOut(wallet, sending([to(bech32Of(SHOP), String(ada))])))[0],
      activity: async () => (await wallet.screen("activity", { page: 0, now: true })).entries,
    };
  },
};
