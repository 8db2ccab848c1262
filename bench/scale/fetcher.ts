// The package's getBalance, through a Mesh-style fetcher that answers from memory.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { createRequire } from "node:module";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { sumAssets } from "../../devnet/ledger/output.ts";
import type * as Loupe from "../../sdk/src/index.ts";
import { assetsOf } from "../account.ts";
import { atMost, duration } from "../figures.ts";
import { median, takeTurns } from "../turns.ts";
import { outputAssets, SIZES } from "./holder.ts";

const { Wallet, generateMnemonic }: typeof Loupe = createRequire(import.meta.url)("../../dist/npm/index.cjs");

const GOAL = 11;
const ROUNDS = { warmUp: 10, counted: 41 };

export async function runFetcherAtScale(): Promise<void> {
  console.log("getBalance through a Mesh-style fetcher, at 10,000 outputs and assets against 1,000 (scale-fetcher)");
  const times = await takeTurns(await Promise.all(SIZES.map(newReader)), ROUNDS, (read) => read());
  const [small = NaN, large = NaN] = times.map(median);
  console.log(`  time ${duration(large)} | ${duration(small)}: ${atMost(large / small, GOAL)}\n`);
}

/** Gives a function that times one call. One output is new each time, so the wallet must read the whole answer. */
async function newReader(size: number): Promise<() => Promise<number>> {
  const fetcher: Loupe.Fetcher = {
    fetchAddressUTxOs: async (owner) => (owner === address ? utxos : []),
    fetchUTxOs: async () => [],
  };
  const wallet = await Wallet.fromMnemonic({ mnemonic: generateMnemonic(), networkId: 0, fetcher });
  const address = await wallet.getChangeAddressBech32();
  const held = Array.from({ length: size }, (_, index) => ({ assets: outputAssets(index) }));
  const utxos: Loupe.UTxO[] = held.map(({ assets }) => ({
    input: { txHash: randomBytes(32).toString("hex"), outputIndex: 0 },
    output: { address, amount: Object.entries(assets).map(([unit, amount]) => ({ unit, quantity: String(amount) })) },
  }));
  const expected = await wallet.getBalance();
  assert.deepEqual(assetsOf(CSL.Value.from_hex(expected)), { ...sumAssets(held) }, "The balance is not the fetcher's.");

  return async () => {
    (utxos[0] as Loupe.UTxO).input.txHash = randomBytes(32).toString("hex");
    const start = performance.now();
    const balance = await wallet.getBalance();
    const ms = performance.now() - start;
    assert.equal(balance, expected);
    return ms;
  };
}
