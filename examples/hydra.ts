// A Hydra head from start to end: open it, deposit, pay, decommit, close and fan out.
import { type BlockfrostProvider, type HeadStatus, HydraProvider, type KoiosProvider, Wallet } from "loupe-wallet";

export interface HeadSetting {
  httpUrl: string;
  parent: BlockfrostProvider | KoiosProvider;
  /** Of a wallet with 60 ADA on the parent, which is a test network. */
  mnemonic: string | string[];
  print?: (line: string) => void;
}

/** A real node takes a deposit in only after its deposit period. */
const FOUR_HOURS_MS = 4 * 3600 * 1000;

export default async function hydra(setting: HeadSetting): Promise<{ payer: string; payee: string }> {
  const { httpUrl, parent, mnemonic, print = console.log } = setting;
  const head = new HydraProvider({ httpUrl, parent, timeoutMs: FOUR_HOURS_MS });
  const open = (provider: typeof parent | HydraProvider, accountIndex = 0): Promise<Wallet> =>
    Wallet.fromMnemonic({ mnemonic, accountIndex, networkId: 0, fetcher: provider, submitter: provider });
  const [outside, inside, shop] = [await open(parent), await open(head), await open(head, 1)];
  const [payer, payee] = [await inside.getChangeAddressBech32(), await shop.getChangeAddressBech32()];

  await head.connect();
  try {
    await head.init();
    print(`Init: ${head.status}`);

    // A 1.x head takes this as its initial commit, and opens only afterwards.
    print(`Deposit 50 ADA: ${await head.deposit({ wallet: outside, assets: 50_000_000n })}`);
    await reach(head, "Open");

    const payment = await inside.newTx().payTo(payee, 20_000_000n).complete();
    print(`Pay 20 ADA in the head: ${await inside.submitTx(await inside.signTxReturnFullTx(payment))}`);

    // Every output of a decommit leaves the head, its change too.
    const takings = await shop.newTx().sendEverythingTo(payee).complete();
    await head.decommit(await shop.signTxReturnFullTx(takings));
    print("Decommit: the shop's takings are on the parent chain");

    await head.close();
    print(`Close: ${head.status}`);
    await reach(head, "FanoutPossible");
    await head.fanout();
    print(`Fan out: ${head.status}`);
  } finally {
    await head.disconnect();
  }
  return { payer, payee };
}

function reach(head: HydraProvider, status: HeadStatus): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (head.status !== status) return;
      stop();
      resolve();
    };
    const stop = head.onMessage(check);
    check();
  });
}
