import { api } from "./wallet.ts";

export interface Parameters {
  min_fee_a: number;
  min_fee_b: number;
  key_deposit: string;
  pool_deposit: string;
  max_val_size: string;
  max_tx_size: number;
  coins_per_utxo_size: string;
  cost_models_raw: { PlutusV3: number[] };
}

async function fetchJson<T>(url: string, init?: RequestInit): Promise<T> {
  const response = await fetch(url, init).catch(() => Promise.reject(new Error(`${url} does not answer.`)));
  const body = await response.json();
  if (!response.ok) throw new Error(`The devnet answered ${response.status}: ${body.message}`);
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

/** With `withholdBytes`, the Blockfrost routes will tell of the payment's output but not give the transaction that made it. */
export async function requestFunds(address: string, options: { withholdBytes?: boolean } = {}): Promise<string> {
  const body = JSON.stringify({ address, ...options });
  return (await callDevnet<{ txId: string }>("/faucet", { method: "POST", body })).txId;
}
