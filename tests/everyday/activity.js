// Activity's export and search, step by step as the screens take them.
import assert from "node:assert/strict";

/** Gives every step. `between` runs after each but the last. */
export async function walk(wallet, type, fields = {}, between = () => {}) {
  const steps = [await wallet.screen(type, fields)];
  while (steps.at(-1).next !== null) {
    await between(steps.at(-1));
    steps.push(await wallet.screen(type, { ...fields, from: steps.at(-1).next }));
  }
  return steps;
}

export const textOf = (steps) => steps.map(({ text }) => text).join("");
export const exportCsv = async (wallet) => textOf(await walk(wallet, "exportActivity"));

/** Each line as an object with the header's names. */
export function readCsv(csv) {
  const lines = [[]];
  let read = 1;
  for (const [whole, quoted, bare, end] of csv.slice(1).matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    lines.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
    if (end !== ",") lines.push([]);
    read += whole.length;
  }
  assert.equal(read, csv.length, "The file is not CSV to its end.");
  const [header, ...rows] = lines.slice(0, -1);
  for (const cells of rows) assert.equal(cells.length, header.length);
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

/** The smallest units, under "ADA" or a token's fingerprint. */
export function sumsOf(rows) {
  const sums = {};
  for (const row of rows) {
    const asset = row.Fingerprint || row.Asset;
    sums[asset] = (sums[asset] ?? 0n) + BigInt(row["Smallest units"]);
  }
  return sums;
}
