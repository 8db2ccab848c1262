// Prints the bytes in use after a warm-up, and again after much more of the same work. Run it with --expose-gc.
import { setImmediate as nextTurn } from "node:timers/promises";

let wasmMemory;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    wasmMemory = this.exports.memory;
  }
};
const { BaseSigner, CardanoSigner, Wallet } = await import("loupe-wallet");

const { mnemonic, tx, utxos } = JSON.parse(process.argv[2]);
const fetcher = { fetchAddressUTxOs: async () => utxos, fetchUTxOs: async () => utxos };
const wallet = await Wallet.fromMnemonic({ mnemonic, networkId: 0, fetcher });
const address = await wallet.getChangeAddress();
const signer = BaseSigner.fromKeyHex("11".repeat(32));
let count = 0;
const unique = (bytes) => (++count).toString(16).padStart(bytes * 2, "0");

async function usage() {
  globalThis.gc();
  await nextTurn();
  globalThis.gc();
  return { wasm: wasmMemory.buffer.byteLength, heap: process.memoryUsage().heapUsed };
}

/** It never yields to the event loop, so no finalizer can hide a leak. */
async function sign(signatures) {
  for (let made = 0; made < signatures; made += 4) {
    // A transaction ends with its fee, and then three bytes.
    const fresh = `${tx.slice(0, -14)}${unique(4)}${tx.slice(-6)}`;
    await signer.sign(unique(32));
    await CardanoSigner.signTx(fresh, [signer], true);
    await wallet.signData(address, unique(32));
    await wallet.signTx(fresh);
  }
  return usage();
}

async function dropKeys(rounds) {
  for (let round = 0; round < rounds; round++) {
    for (let made = 0; made < 250; made++)
      await Wallet.fromCliKeys({ networkId: 0, paymentSkey: `5820${unique(32)}`, fetcher });
    await usage();
  }
  return usage();
}

const keys = [await dropKeys(4), await dropKeys(20)];
const signing = [await sign(10_000), await sign(100_000)];
console.log(JSON.stringify({ keys, signing }));
