// A devnet on which the tests' account has used a given number of addresses.
import { type Devnet, type DevnetOptions, startDevnet } from "../../devnet/index.ts";
import { ADA } from "../account.ts";
import { fromTests } from "../test-support.ts";

const { own } = await fromTests("support/keys.js");

export type Service = "koios" | "blockfrost";
export const SERVICE_NAMES: Record<Service, string> = { koios: "Koios", blockfrost: "Blockfrost" };
export const BLOCK_MS = 20_000;

const addresses: string[] = [];
export const addressAt = (index: number): string => (addresses[index] ??= own.address(own.external(index)));
const firstChange: string = own.address(own.change());

/** Each address is paid by a transaction of its own, in a block of its own. */
export async function chainWith(usedAddresses: number, options?: DevnetOptions): Promise<Devnet> {
  const devnet = await startDevnet(options);
  for (let index = 0; index < usedAddresses; index++) devnet.fund(addressAt(index), { lovelace: 1000n * ADA });
  return devnet;
}

/** What the ledger holds at every address that a job pays. */
export function ledgerLovelace(devnet: Devnet): bigint {
  const held = [...addresses, firstChange].filter(Boolean).map((address) => devnet.balance(address).lovelace ?? 0n);
  return held.reduce((sum, lovelace) => sum + lovelace, 0n);
}
