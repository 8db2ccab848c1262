// A wallet of a given size, on the extension's real background.
import type { UtxoView } from "../../devnet/controls.ts";
import { type Devnet, startDevnet } from "../../devnet/index.ts";
import type { Assets } from "../../devnet/ledger/output.ts";
import { ADA, ADDRESS, unitOf } from "../account.ts";
import type { Untyped } from "../libraries.ts";
import { fromTests } from "../test-support.ts";

const { HeadlessWallet, networkOf, Site } = await fromTests("support/headless.js");

export const SIZES = [1000, 10_000];
const OUTPUTS_PER_PAYMENT = 50;

export type Service = "koios" | "blockfrost";

/** A background that has just started, and knows nothing of the chain. */
export interface Started {
  wallet: Untyped;
  site: Untyped;
  /** What the ledger holds for it. */
  utxos: UtxoView[];
  /** The size of the wasm's memory, which never shrinks. */
  memoryBytes(): number;
}

export interface Holder {
  start(service: Service): Started;
  close(): Promise<void>;
}

export async function newHolder(size: number): Promise<Holder> {
  const devnet = await startDevnet();
  fund(devnet, size);
  const utxos = devnet.utxos(ADDRESS);
  const first = new HeadlessWallet();
  await first.setUp(networkOf(devnet, "koios"));
  await first.screen("setLockMinutes", { minutes: 24 * 60 });
  const { origin, session } = await first.connect();
  const koios = structuredClone(first.storage);
  await first.screen("setNetwork", { network: networkOf(devnet, "blockfrost") });
  const stored = { koios, blockfrost: first.storage };

  return {
    start(service) {
      const wallet = new HeadlessWallet(structuredClone({ ...stored[service], cache: new Map() }));
      const site = Object.assign(new Site(wallet, origin), { session });
      return { wallet, site, utxos, memoryBytes: () => wallet.wasmMemory.buffer.byteLength };
    },
    close: () => devnet.close(),
  };
}

/** Each output has an asset of its own. Half of the assets share one policy, and the others have one each. */
export const outputAssets = (index: number): Assets => ({
  lovelace: BigInt(3 + (index % 20)) * ADA,
  [unitOf(index % 2 ? 0 : index + 1, index)]: 7n,
});

function fund(devnet: Devnet, size: number): void {
  for (let paid = 0; paid < size; paid += OUTPUTS_PER_PAYMENT)
    devnet.fund(
      ADDRESS,
      Array.from({ length: OUTPUTS_PER_PAYMENT }, (_, index) => outputAssets(paid + index)),
    );
}
