// Every call that the playground offers, against the real extension.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { click, find, waitForText } from "../../scripts/lib/browser-page.ts";
import { pressOk } from "../../scripts/lib/browser-playground.ts";
import { approve as sayYes, approveNext, nextPrompt, readReview } from "../../scripts/lib/browser-prompts.ts";
import { startPlayground } from "../../scripts/lib/playground.ts";
import { inEachBrowser } from "../support/journey.js";
import * as owner from "./owner.js";

const FUNDS = /"lovelace": "1000000000"/;
const SIGNATURE = /"signature": "[0-9a-f]{128}"/;
const TX_ID = /\b[0-9a-f]{64}\b/;
const PROMPTS = true;

/** In the order pressed: the call, what its result shows, and whether it prompts. */
const CALLS = [
  ["properties", /"name": "Loupe"/],
  ["isEnabled", /^true$/],
  ["enable", /"cip": 104/],
  ["getExtensions", /"cip": 95/],
  ["getNetworkId", /^0$/],
  ["getBalance", FUNDS],
  ["getUtxos", FUNDS],
  ["getCollateral", FUNDS],
  ["getUsedAddresses", RegExp(owner.address)],
  ["getUnusedAddresses", /addr_test1|^\[\]$/],
  ["getChangeAddress", /^addr_test1/],
  ["getRewardAddresses", RegExp(owner.stakeAddress)],
  ["cip95-getPubDRepKey", RegExp(owner.keys.drep)],
  ["cip95-getRegisteredPubStakeKeys", /^\[\]$/],
  ["cip95-getUnregisteredPubStakeKeys", RegExp(owner.keys.stake)],
  ["cip104-getAccountPub", /"chainCode": "[0-9a-f]{64}"/, PROMPTS],
  ["cip142-getNetworkMagic", /^42$/],
  ["experimental-getBalanceDetails", FUNDS],
  ["experimental-paginateUtxos", FUNDS],
  ["experimental-paginateUsedAddresses", RegExp(owner.address)],
  ["experimental-getCollateral", FUNDS],
  ["experimental-on", /^Listening/],
  ["experimental-off", /^No longer/],
  ["signData", /"verified": true/, PROMPTS],
  ["cip95-signData", RegExp(`"verified": true,\\s+"signer": "${owner.keys.drep}"`), PROMPTS],
  ["signTx", SIGNATURE, PROMPTS],
  ["submitTx", TX_ID],
  ["signTxs", SIGNATURE, PROMPTS],
  ["experimental-signTxs", SIGNATURE, PROMPTS],
  ["cip103-signTxs", SIGNATURE, PROMPTS],
  ["cip103-submitTxs", TX_ID],
];

inEachBrowser("the playground", (world) => {
  let playground, page;
  const approve = () => approveNext(world.browser);
  const setField = (id, text) => page.$eval(`#call-${id}`, (field, value) => (field.value = value), text);
  after(() => playground?.close());

  test("makes every call, and decodes its result", async () => {
    playground = await startPlayground({ devnetUrl: world.devnet.url });
    page = await world.browser.open(playground.url);
    await pressOk(page, "connect", approve);
    await pressOk(page, "faucet");

    const offered = await page.$$eval(".calls:not(.traps) button", (buttons) => buttons.map(({ id }) => id));
    assert.deepEqual(offered.sort(), CALLS.map(([name]) => `call-${name}`).sort());
    for (const [name, expected, prompts] of CALLS)
      assert.match(await pressOk(page, `call-${name}`, prompts ? approve : undefined), expected);
  });

  test("offers each method that the wallet's API has", async () => {
    const methods = await page.evaluate(async () => {
      const namesIn = (object, prefix) =>
        Object.entries(object).flatMap(([name, member]) =>
          typeof member === "function" ? [prefix + name] : namesIn(member, `${name}-`),
        );
      const { enable, supportedExtensions } = window.cardano.loupe;
      return namesIn(await enable({ extensions: supportedExtensions }), "");
    });
    assert.deepEqual(["properties", "isEnabled", "enable", ...methods].sort(), CALLS.map(([name]) => name).sort());
  });

  test("passes its arguments on, and shows the wallet's errors", async () => {
    await setField("experimental-paginateUtxos-page", "0");
    assert.match(await pressOk(page, "call-experimental-paginateUtxos"), RegExp(owner.address));
    await setField("experimental-paginateUtxos-page", "5");
    await assert.rejects(pressOk(page, "call-experimental-paginateUtxos"), /"maxSize": 1/);
    await setField("getUtxos-ada", "5000");
    assert.equal(await pressOk(page, "call-getUtxos"), "null");
    await setField("signTx-txs", "not hex");
    await assert.rejects(pressOk(page, "call-signTx"), /"code": -1/);
  });

  test("swaps, places an order and pays a token, and the ledger takes each", async () => {
    const DEMO = `${"de".repeat(28)}44454d4f`;
    world.devnet.describeToken(DEMO, { name: "Demo Token", ticker: "DEMO", decimals: 6 });
    await assert.rejects(pressOk(page, "pay-token"), /does not hold that much DEMO/);
    for (const [id, headline] of [
      ["swap", "Give 100 ADA for 399.201596 DEMO"],
      ["order", "Swap on Minswap"],
      ["pay-token", "12.5 DEMO to an address that you have paid before"],
    ]) {
      const txId = await pressOk(page, id, async () => {
        const prompt = await nextPrompt(world.browser);
        assert.deepEqual((await readReview(prompt)).warnings, []);
        await waitForText(prompt, headline);
        await sayYes(prompt);
      });
      assert.ok(world.devnet.isOnChain(txId), id);
    }
    assert.equal(world.devnet.balance(owner.address)[DEMO], 386_701_596n);
  });

  test("is still connected after a reload", async () => {
    await page.reload();
    await find(page, `//*[@id="balance"][@data-lovelace="${world.devnet.balance(owner.address).lovelace}"]`);
  });

  test("shows the events that it listens to", async () => {
    await setField("experimental-on-event", "disconnect");
    await pressOk(page, "call-experimental-on");
    await click(world.wallet, "Sites");
    await click(world.wallet, "Disconnect");
    await find(page, '//*[@id="events"][normalize-space()="disconnect"]');
    await find(page, '//*[@id="balance"][.="Not connected"]');
    await assert.rejects(pressOk(page, "call-getBalance"), /"code": -3/);
  });
});
