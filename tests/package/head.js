// What the tests of HydraProvider start from.
import { describe } from "node:test";
import { startDevnet } from "../../devnet/index.ts";
import { checkAgainstSpec } from "../support/hydra-spec.js";
import { own } from "../support/keys.js";
import { ADA, coinAt, signed, spend } from "../support/transactions.js";
import { loupe, walletWith } from "./built.js";

export function forEachVersion(define) {
  for (const version of ["2.3.0", "1.2.0"]) describe(`hydra-node ${version}`, () => define(version));
}

/** `wallet` is in the head, and `outside` has the same keys on the parent chain. `seen` lists the messages. */
export async function headFor(t, { open = true, connect = true, provider, ...options } = {}) {
  const devnet = await startDevnet();
  const head = await devnet.startHead(options);
  if (open) head.open();
  const parent = new loupe.BlockfrostProvider(devnet.blockfrostUrl);
  const hydra = new loupe.HydraProvider({ httpUrl: head.url, parent, timeoutMs: 20_000, ...provider });
  t.after(async () => {
    await hydra.disconnect();
    await devnet.close();
    checkAgainstSpec(head);
  });
  const seen = [];
  hydra.onMessage((message) => seen.push(message));
  if (connect) await hydra.connect();
  const wallet = await walletWith({ fetcher: hydra, submitter: hydra });
  const outside = await walletWith({ fetcher: parent, submitter: parent });
  return { devnet, head, hydra, parent, seen, wallet, outside };
}

export const next = (hydra, tag) =>
  new Promise((resolve) => {
    const stop = hydra.onMessage((message) => {
      if (message.tag !== tag) return;
      stop();
      resolve(message);
    });
  });

export const coinIn = (head, lovelace = 100n * ADA) => coinAt(head.fund(own.address(), { lovelace }), 0, lovelace);

/** Pays the shop 3 ADA, with no fee. `hex` is signed. */
export function payment(coin) {
  const tx = spend(coin, { pay: 3n * ADA, fee: 0n });
  return { ...tx, hex: signed(tx, own.external()).cbor };
}

export const tagsOf = (list) => list.map(({ tag }) => tag);

/** `handle` takes the next command in the node's place. The promise resolves after it has. */
export const onNextCommand = (head, handle) =>
  new Promise((resolve) => {
    const stop = head.onCommand((command, proceed) => {
      stop();
      handle(proceed, command);
      resolve();
      return false;
    });
  });
