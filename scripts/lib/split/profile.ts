// Runs what most starts of the background are for, and notes the functions that take part.
// What it leaves out works all the same, once the part that holds it has been loaded.
import { startDevnet } from "../../../devnet/index.ts";
import { newWallet, type Site } from "./headless.ts";
import { functionsThatRan } from "./instrument.ts";
import { furnish, LONG_REST_MS, openHome } from "./used-wallet.ts";

const READS = [
  ...["isEnabled", "connection", "getExtensions", "getNetworkId", "getBalance", "getUtxos", "getChangeAddress"],
  ...["getUsedAddresses", "getUnusedAddresses", "getRewardAddresses"],
];

/** Gives the functions that a site's reads from the cache need, and those that Home and an idle poll need too. */
export async function profileStarts(instrumented: WebAssembly.Module): Promise<Set<string>[]> {
  const forReads: string[] = [];
  const forHomeAndPolls: string[] = [];
  for (const service of ["blockfrost", "koios"] as const) {
    const wallet = newWallet(instrumented);
    const devnet = await startDevnet({ now: wallet.clock.now });
    const functionsFor = async (work: () => Promise<unknown>): Promise<string[]> => {
      wallet.restartBackground();
      await work();
      // The start has work of its own, which may end later.
      await wallet.clock.sleep(100);
      return functionsThatRan(wallet.wasmExports);
    };
    try {
      const sites = await furnish(wallet, devnet, service);
      // A browser answers a moment later, so one call comes to wait for another.
      wallet.interceptCall = (_call, proceed) => wallet.clock.sleep(1).then(proceed);
      for (const site of sites) {
        forReads.push(...(await functionsFor(() => readAll(site))));
        forReads.push(...(await functionsFor(() => Promise.all(READS.map((method) => site.call(method))))));
      }
      for (const work of [() => openHome(wallet), () => Promise.all(sites.map(readAll))]) {
        await wallet.clock.sleep(LONG_REST_MS);
        devnet.mintBlock();
        forHomeAndPolls.push(...(await functionsFor(work)));
      }
      await wallet.screen("lock");
      forHomeAndPolls.push(...(await functionsFor(() => openHome(wallet).catch(() => "It is locked."))));
    } finally {
      await devnet.close();
    }
  }
  return [new Set(forReads), new Set(forHomeAndPolls)];
}

async function readAll(site: Site): Promise<void> {
  await site.call("enable", { extensions: [{ cip: 95 }] });
  for (const method of READS) await site.call(method);
  await site.call("getUtxos", null, { page: 0, limit: 10 });
}
