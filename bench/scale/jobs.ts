import assert from "node:assert/strict";
import type { BatchReview, Home, Intent, TokenPage } from "#background";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import type { UtxoView } from "../../devnet/controls.ts";
import { type Assets, sumAssets } from "../../devnet/ledger/output.ts";
import { ADA, ADDRESS, assetsOf, checkBalance, lovelaceOf, spendAll, STRANGER, utxoHex } from "../account.ts";
import type { JobName } from "../job-list.ts";
import type { Service, Started } from "./holder.ts";

type Check = () => void | Promise<void>;

export interface ScaleJob {
  title: string;
  service?: Service;
  /** Starts with no reading of the chain. Other jobs start with a sync, which is not timed. */
  isSync?: boolean;
  /** Makes the input, and gives the work to time. That in turn gives the check of its result. */
  prepare(started: Started): () => Promise<Check>;
}

const tokensIn = (assets: Assets): string[] =>
  Object.keys(assets)
    .filter((unit) => unit !== "lovelace")
    .sort();
const everyNth = (utxos: UtxoView[], step: number): UtxoView[] => utxos.filter((_, index) => index % step === 0);

/** It reads the whole chain and answers with one address. */
export const sync = ({ site }: Started): Promise<string[]> => site.call("getUsedAddresses");

const syncFrom = (title: string, service: Service): ScaleJob => ({
  title,
  service,
  isSync: true,
  prepare: (started) => async () => {
    await sync(started);
    return async () => checkBalance(await started.site.call("getBalance"), started.utxos);
  },
});

const getBalance: ScaleJob = {
  title: "getBalance",
  prepare:
    ({ site, utxos }) =>
    async () => {
      const balance = await site.call("getBalance");
      return () => checkBalance(balance, utxos);
    },
};

const getUtxos: ScaleJob = {
  title: "getUtxos, all of them",
  prepare:
    ({ site, utxos }) =>
    async () => {
      const listed: string[] = await site.call("getUtxos");
      return () => assert.deepEqual(listed.sort(), utxos.map(utxoHex).sort());
    },
};

const home: ScaleJob = {
  title: "Home",
  prepare:
    ({ wallet, utxos }) =>
    async () => {
      const { ada, tokenCount }: Home = await wallet.screen("home");
      const { items }: TokenPage = await wallet.screen("tokens", { query: { kind: "tokens" } });
      return () => {
        const held = sumAssets(utxos);
        const units = tokensIn(held);
        assert.deepEqual([lovelaceOf(ada), tokenCount], [held.lovelace, units.length]);
        assert.deepEqual(
          items.map(({ unit }) => unit),
          units.slice(0, 24),
        );
      };
    },
};

const review: ScaleJob = {
  title: "Review a transaction that spends one output in 25",
  prepare({ site, utxos }) {
    const spent = everyNth(utxos, 25);
    const tx = spendAll(spent);
    return async () => {
      const { prompt } = await site.ask("signTx", tx);
      const { leaves, arrives, transactions }: BatchReview = await prompt.review();
      return () => {
        assert.deepEqual([leaves.map(({ unit }) => unit).sort(), arrives], [Object.keys(sumAssets(spent)).sort(), []]);
        assert.equal(transactions[0]?.inputs.filter(({ isVerified }) => isVerified).length, spent.length);
      };
    };
  },
};

const payment: ScaleJob = {
  title: "Build a payment of 500 ADA and one asset in 100",
  prepare(started) {
    const units = tokensIn(sumAssets(everyNth(started.utxos, 100)));
    const tokens = units.map((unit) => ({ unit, quantity: "1", decimals: 0 }));
    const paid = { lovelace: 500n * ADA, ...Object.fromEntries(units.map((unit) => [unit, 1n])) };
    return building(started, { kind: "send", recipients: [{ address: STRANGER, ada: "500", tokens }], note: "" }, paid);
  },
};

const tidying: ScaleJob = {
  title: "Build the transactions that tidy the wallet",
  prepare: (started) => building(started, { kind: "tidy" }, {}),
};

function building({ wallet, utxos }: Started, intent: Intent, paid: Assets): () => Promise<Check> {
  return async () => {
    const id = await wallet.screen("prepare", { intent });
    return async () => {
      const { subject } = await wallet.screen("prompt", { id });
      const built = [];
      for (let index = 0; index < subject.count; index++)
        built.push((await wallet.screen("details", { id, index })).cbor);
      checkPayments(built, utxos, paid);
    };
  };
}

/** As CSL reads them, each spends unspent outputs of ours and balances, and together they give others just `paid`. */
function checkPayments(transactions: string[], utxos: UtxoView[], paid: Assets): void {
  const unspent = new Map(utxos.map(({ txId, index, assets }) => [`${txId}#${index}`, { assets: assets as Assets }]));
  const toOthers = [];
  for (const hex of transactions) {
    const tx = CSL.FixedTransaction.from_hex(hex);
    const [body, id] = [tx.body(), tx.transaction_hash().to_hex()];
    const inputs = body
      .inputs()
      .to_js_value()
      .map(({ transaction_id, index }) => {
        const spent = unspent.get(`${transaction_id}#${index}`);
        assert.ok(spent && unspent.delete(`${transaction_id}#${index}`), "An input is not an unspent output of ours.");
        return spent;
      });
    const outputs: { assets: Assets }[] = [{ assets: { lovelace: BigInt(body.fee().to_str()) } }];
    for (let list = body.outputs(), index = 0; index < list.len(); index++) {
      const output = { assets: assetsOf(list.get(index).amount()) };
      outputs.push(output);
      if (list.get(index).address().to_bech32() === ADDRESS) unspent.set(`${id}#${index}`, output);
      else toOthers.push(output);
    }
    assert.deepEqual(sumAssets(outputs), sumAssets(inputs), "A transaction does not balance.");
  }
  assert.ok(transactions.length > 0);
  assert.deepEqual(sumAssets(toOthers), sumAssets([{ assets: paid }]));
}

export const JOBS: Record<Exclude<JobName<"scale">, "scale-fetcher">, ScaleJob[]> = {
  "scale-sync": [syncFrom("Sync from Koios", "koios"), syncFrom("Sync from Blockfrost", "blockfrost")],
  "scale-reads": [getBalance, getUtxos, home],
  "scale-review": [review],
  "scale-build": [payment, tidying],
};
