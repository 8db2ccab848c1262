// Both sides hold the same outputs in their wasm memory, and each round pays a new amount.
// Loupe still asks its provider for new blocks before each build. That is timed, with the reply replayed from memory.
import { randomInt } from "node:crypto";
import { startDevnet } from "../../devnet/index.ts";
import type { Job } from "../job.ts";
import { address, loupeWallet } from "../keys.ts";
import { loupe } from "../libraries.ts";
import { newUtxos } from "../outputs.ts";
import { buildWithCsl, checkedPayments, payee, toCsl } from "../payments.ts";
import { Replay } from "../scale/replay.ts";

const OUTPUTS_PER_TRANSACTION = 50;

const devnet = await startDevnet();
const amounts = newUtxos(1000).map(({ output }) =>
  Object.fromEntries(output.amount.map(({ unit, quantity }) => [unit, BigInt(quantity)])),
);
while (amounts.length > 0) devnet.fund(address, amounts.splice(0, OUTPUTS_PER_TRANSACTION));

const utxos = devnet.utxos(address).map(({ txId, index, assets }) => ({
  input: { txHash: txId, outputIndex: index },
  output: { address, amount: Object.entries(assets).map(([unit, quantity]) => ({ unit, quantity: String(quantity) })) },
}));
const forCsl = toCsl(utxos);

const replay = new Replay();
const wallet = await loupeWallet(new loupe.BlockfrostProvider(devnet.blockfrostUrl));
const pay = (lovelace: bigint): Promise<string> => wallet.newTx().payTo(payee, { lovelace }).complete();
const newInput = (): bigint => BigInt(randomInt(40e6, 60e6));

// The first builds list the outputs, and find the block to follow from.
for (let build = 0; build < 3; build++) await pay(newInput());
const recordedWhenWarm = replay.recorded;

export const job: Job<bigint, string> = {
  title: "Build a payment in a warm wallet of 1,000 outputs",
  goal: 1,
  newInput,
  contenders: {
    Loupe: pay,
    "CSL, preloaded": (lovelace) => buildWithCsl(forCsl, lovelace),
  },
  meaning(tx) {
    if (replay.recorded > recordedWhenWarm) throw new Error("A timed turn reached the devnet.");
    return checkedPayments(tx, utxos);
  },
  async end() {
    replay.end();
    await devnet.close();
  },
};
