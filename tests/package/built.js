// The package as `npm run build` left it in dist/npm, and what most of its tests start from.
import assert from "node:assert/strict";
import { startDevnet } from "../../devnet/index.ts";
import * as loupe from "../../dist/npm/index.mjs";
import { bech32Of, own } from "../support/keys.js";
import { ADA, coinAt } from "../support/transactions.js";

export { loupe };
export * as loupeMesh from "../../dist/npm/mesh.mjs";

/** Its entropy is all zeros, so its first account is `own`. */
export const PHRASE = `${"abandon ".repeat(11)}about`;
export const UNIT = `${"ab".repeat(28)}4c6f757065`;

export const walletWith = (options, Class = loupe.Wallet) =>
  Class.fromMnemonic({ mnemonic: PHRASE.split(" "), networkId: 0, ...options });

export const signerOf = (key) => loupe.BaseSigner.fromKeyHex(key.secret.to_hex());

export async function devnetFor(t, options) {
  const devnet = await startDevnet(options);
  t.after(() => devnet.close());
  return devnet;
}

/** A Mesh-style fetcher over a list of outputs that the test owns. */
export class ListFetcher {
  utxos = [];
  asked = [];
  #added = 0;

  add(address = own.address(), lovelace = 100n * ADA, tokens = {}, attachments = {}) {
    const txHash = String(++this.#added).padStart(64, "0");
    const amount = Object.entries({ lovelace, ...tokens }).map(([unit, quantity]) => ({
      unit,
      quantity: String(quantity),
    }));
    this.utxos.push({
      input: { txHash, outputIndex: 0 },
      output: { address: bech32Of(address), amount, ...attachments },
    });
    return coinAt(txHash, 0, lovelace);
  }

  async fetchAddressUTxOs(address) {
    this.asked.push(address);
    return this.utxos.filter(({ output }) => output.address === address);
  }

  async fetchUTxOs(txHash) {
    this.asked.push(txHash);
    return this.utxos.filter(({ input }) => input.txHash === txHash);
  }
}

/** The call fails with an `Error` whose code and info survive `JSON.stringify`. Gives the error. */
export async function assertFails(call, code, info = /./) {
  let thrown;
  await assert.rejects(
    async () => call(),
    (error) => (thrown = error) instanceof Error,
  );
  const copy = JSON.parse(JSON.stringify(thrown));
  assert.equal(copy.code, code, thrown.message);
  assert.match(copy.info, info);
  return thrown;
}
