import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { decodeAddress } from "./decode.ts";
import { api } from "./wallet.ts";

export interface Parameters {
  min_fee_a: number;
  min_fee_b: number;
  key_deposit: string;
  pool_deposit: string;
  max_val_size: string;
  max_tx_size: number;
  coins_per_utxo_size: string;
  price_mem: number;
  price_step: number;
  cost_models_raw: { PlutusV3: number[] };
}

async function fetchJson<T>(url: string, init?: RequestInit): Promise<T> {
  const response = await fetch(url, init).catch(() => Promise.reject(new Error(`${url} does not answer.`)));
  const body = await response.json();
  if (!response.ok)
    throw new Error(`The devnet answered ${response.status}: ${body.message}`, { cause: response.status });
  return body;
}

async function callDevnet<T>(path: string, init?: RequestInit): Promise<T> {
  const { devnetUrl } = await fetchJson<{ devnetUrl: string }>("config.json");
  return fetchJson(devnetUrl + path, init);
}

/** Keeps the playground's own transactions away from real money. */
export async function requireDevnet(): Promise<void> {
  const { network_magic } = await callDevnet<{ network_magic: number }>("/api/v0/genesis");
  if ((await api().cip142.getNetworkMagic()) !== network_magic)
    throw new Error("This site is connected to another network. In the wallet, move it to the local devnet.");
}

export const fetchParameters = (): Promise<Parameters> => callDevnet("/api/v0/epochs/latest/parameters");

/**
 * A Hydra head has its parent's network magic, and no call tells the two apart. But the wallet then lists none of the
 * outputs that the chain has for it. With no output on either, it cannot be told, and the chain is where funds start.
 */
export async function requireNoHead(): Promise<void> {
  const [stakeAddress = ""] = await api().getRewardAddresses();
  const onChain = await callDevnet<{ tx_hash: string; output_index: number }[]>(
    `/api/v0/accounts/${decodeAddress(stakeAddress)}/utxos`,
  ).catch((error: Error) => (error.cause === 404 ? [] : Promise.reject(error)));
  const listed = ((await api().getUtxos()) ?? []).map((utxo) => CSL.TransactionUnspentOutput.from_hex(utxo).input());
  const references = new Set(listed.map((input) => `${input.transaction_id().to_hex()}#${input.index()}`));
  if (
    onChain.length + listed.length > 0 &&
    !onChain.some((row) => references.has(`${row.tx_hash}#${row.output_index}`))
  )
    throw new Error(
      "This site seems to be connected to a Hydra head, which the faucet cannot pay into. In the wallet, move funds into the head, or move this site to the devnet under Sites.",
    );
}

interface FaucetOptions {
  lovelace?: string;
  /** Quantities by unit. */
  assets?: Record<string, string>;
  /** The Blockfrost routes will tell of the payment's output, but not give the transaction that made it. */
  withholdBytes?: boolean;
}

export async function requestFunds(address: string, options: FaucetOptions = {}): Promise<string> {
  const body = JSON.stringify({ address, ...options });
  return (await callDevnet<{ txId: string }>("/faucet", { method: "POST", body })).txId;
}
