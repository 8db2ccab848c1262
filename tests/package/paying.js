import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { ADA, fund, SHOP, spend } from "../support/transactions.js";
import { devnetFor, PHRASE } from "./built.js";

export const program = (name) => readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");

/** A program in the project pays the shop, and the devnet's ledger accepts it. */
export async function assertPays(t, project) {
  const devnet = await devnetFor(t);
  const tx = spend(fund(devnet), { pay: 7n * ADA });
  project.write("pay.js", program("pay.js"));
  assert.equal(await project.node("pay.js", devnet.blockfrostUrl, PHRASE, tx.cbor), `${tx.id}\n`);
  assert.equal(devnet.balance(SHOP).lovelace, 7n * ADA);
}
