import assert from "node:assert/strict";
import { test } from "node:test";
import { click, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { approveNext } from "../../scripts/lib/browser-prompts.ts";
import { placeOrder } from "../everyday/orders.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { bech32Of, own } from "../support/keys.js";
import { FILL } from "../support/orders.js";
import { FEE, payment, STRANGER, withWitnesses } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call } from "../support/site.js";
import { entry } from "./wallet-screens.js";

const ADDRESS = bech32Of(own.address());
const unitOf = (name, policy = "a1") => policy.repeat(28) + Buffer.from(name).toString("hex");
const [COIN, FORMULA, FAKE] = [unitOf("coin"), unitOf("=1+1"), unitOf("fake", "a2")];

const open = async (page, xpath) => (await find(page, `${xpath}//summary`)).click();
const countRows = (page) => page.$$eval(".rows > li", (all) => all.length);
const waitForRows = (page, count) => until(`${count} rows`, async () => (await countRows(page)) === count);

inEachBrowser("Activity", (world) => {
  test("an empty account says so", async () => {
    await click(world.wallet, "Activity");
    await waitForText(world.wallet, "No transactions yet");
  });

  test("Activity pages through transactions, with a pending payment's details", async () => {
    const { devnet, wallet } = world;
    devnet.fund(ADDRESS, { lovelace: 1_234_567n * ADA, [COIN]: 9_000_000_000_123_456n, [FORMULA]: 3n });
    devnet.describeToken(COIN, { name: "Harbour Coin", ticker: "HRB", decimals: 6 });
    await click(wallet, "Home");
    const site = await world.connect();
    for (let count = 0; count < 20; count++) devnet.fund(ADDRESS, { lovelace: 10n * ADA });
    const utxos = await until("the payments", async () => {
      const all = await call(site, "getUtxos");
      return all.length === 21 && all;
    });
    const tx = payment(utxos.find((utxo) => !utxo.includes("a1".repeat(28))));
    const witnesses = await answered(call(site, "signTx", tx.cbor), approveNext(world.browser));
    devnet.holdBlocks();
    await call(site, "submitTx", withWitnesses(tx, witnesses));
    await click(wallet, "Activity");
    await open(wallet, entry(tx.id));
    await waitForText(wallet, STRANGER);
    assert.match(await textAt(wallet, entry(tx.id)), /Sent\s+Waiting\s+−2\.20* ADA[^]*Fee\s+0\.20* ADA/);
    assert.equal(await countRows(wallet), 20);
    await checkScreen(wallet, "activity");
    devnet.releaseBlocks();
    await click(wallet, "Refresh");
    await find(wallet, `${entry(tx.id)}[@data-status="confirmed"]`);
    assert.equal(devnet.balance(STRANGER).lovelace, 2n * ADA);
    await click(wallet, "Next");
    await waitForRows(wallet, 2);
    await waitForText(wallet, "+1,234,567 ADA");
  });

  test("the CSV file adds up to the ledger's balance, and has no formula", async () => {
    const { devnet, wallet } = world;
    await wallet.evaluate(() => {
      URL.createObjectURL = (blob) => ((globalThis.saved = blob), "#");
      HTMLAnchorElement.prototype.click = () => undefined;
    });
    await click(wallet, "Export CSV");
    const csv = await until("the file", () => wallet.evaluate(() => globalThis.saved?.text()));
    const ada = csv
      .split("\r\n")
      .map((line) => line.split(","))
      .filter((cells) => cells[3] === "ADA");
    const lovelace = (text) => BigInt(Math.round(Number(text) * 1e6));
    assert.equal(ada.length, 22);
    assert.equal(
      ada.reduce((sum, cells) => sum + lovelace(cells[5]), 0n),
      devnet.balance(ADDRESS).lovelace,
    );
    assert.equal(lovelace(ada[0][6]), FEE);
    assert.match(csv, /,"“=1\+1” \(unverified, asset1/);
  });

  test("a swap waits, and then shows what came", async () => {
    const { devnet, wallet } = world;
    const order = placeOrder(devnet, { unit: COIN, least: 1_912_400_000n });
    await click(wallet, "Home");
    await click(wallet, "Activity");
    await find(wallet, `${entry(order.txId)}//*[@data-order="waiting"]`);
    const proceeds = { address: ADDRESS, assets: { lovelace: 2n * ADA, [COIN]: 1_920_000_001n } };
    const fill = devnet.spendFromScripts([{ ...order, redeemer: FILL }], [proceeds]);
    placeOrder(devnet, { unit: COIN, least: 7n });
    devnet.describeToken(FAKE, { name: "Harbour Coin, the one with a much longer name", ticker: "HRB", decimals: 2 });
    const gift = devnet.fund(ADDRESS, { [FAKE]: 9_000_000_000_000_000_001n });
    await click(wallet, "Refresh");
    await find(wallet, `${entry(order.txId)}//*[@data-order="filled"]`);
    assert.match(await textAt(wallet, entry(fill)), /Swap filled on Minswap[^]*\+1,920\.000001\s+HRB/);
    assert.match(await textAt(wallet, entry(gift)), /\+90,000,000,000,000,000\.01\s+HRB\s+Look-alike asset1/);
    await checkScreen(wallet, "activity-orders");
    await open(wallet, entry(order.txId));
    await waitForText(wallet, "The least that you asked");
    assert.match(
      await textAt(wallet, entry(order.txId)),
      /put in\s+500 ADA[^]*1,912\.4\s+HRB[^]*What came[^]*1,920\.0/i,
    );
    await (await find(wallet, entry(order.txId))).evaluate((row) => row.scrollIntoView());
    await checkScreen(wallet, "activity-order");
  });
});
