import type { UTxO } from "#core";

/**
 * The fields that the core reads, as text: a fetcher's objects may have others, or keep these behind getters.
 * Outputs are rows that name their address by its place in a list. With keys, they take twice as long to pass.
 */
export function utxosJson(utxos: readonly UTxO[]): string {
  const places = new Map<string | undefined, number>();
  const rows = asList(utxos).map((utxo: Partial<UTxO> | undefined) => {
    const { address, amount, dataHash, plutusData, scriptRef } = utxo?.output ?? {};
    if (!places.has(address)) places.set(address, places.size);
    const row = [
      asText(utxo?.input?.txHash),
      asText(utxo?.input?.outputIndex),
      places.get(address),
      Array.isArray(amount) ? amount.map((asset) => [asText(asset?.unit ?? "?"), asText(asset?.quantity)]) : null,
    ];
    if (dataHash || plutusData || scriptRef) row.push(asText(dataHash), asText(plutusData), asText(scriptRef));
    return row;
  });
  return JSON.stringify({ addresses: [...places.keys()].map(asText), rows });
}

export function asList(answer: readonly UTxO[]): readonly UTxO[] {
  if (!Array.isArray(answer)) throw new Error("its answer is not a list of UTxOs.");
  return answer;
}

/** A number beyond 2^53 has lost digits already, and must not pass for a quantity. */
const asText = (value: unknown): string =>
  typeof value === "number" && !Number.isSafeInteger(value) ? "?" : String(value ?? "");
