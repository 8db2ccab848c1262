// Signs and submits a transaction, and prints its id.
import { BlockfrostProvider, Wallet } from "loupe-wallet";

const [url, mnemonic, tx] = process.argv.slice(2);
const provider = new BlockfrostProvider(url);
const wallet = await Wallet.fromMnemonic({ mnemonic, networkId: 0, fetcher: provider, submitter: provider });
console.log(await wallet.submitTx(await wallet.signTxReturnFullTx(tx)));
