import type { UTxO } from "#core";

/** Mesh's UTxOs with one field to a line, which the core reads several times faster than JSON. */
export function utxoLines(utxos: readonly UTxO[]): string {
  if (!Array.isArray(utxos)) throw new Error("its answer is not a list of UTxOs.");
  const lines: unknown[] = [];
  let lastAddress: unknown;
  for (const utxo of utxos) {
    const { address, amount, dataHash, plutusData, scriptRef } = utxo?.output ?? {};
    const sameAddress = address === lastAddress && lines.length > 0;
    lines.push(
      utxo?.input?.txHash,
      utxo?.input?.outputIndex,
      sameAddress ? "=" : address,
      dataHash,
      plutusData,
      scriptRef,
      amount?.length,
    );
    for (const asset of Array.isArray(amount) ? amount : []) lines.push(asset?.unit ?? "?", exact(asset?.quantity));
    lastAddress = address;
  }
  return lines.join("\n");
}

/** A number beyond 2^53 has lost digits already, and must not pass for a quantity. */
const exact = (quantity: unknown): unknown =>
  typeof quantity === "number" && !Number.isSafeInteger(quantity) ? "?" : quantity;
