// What a prompt says of each kind of transaction, to someone who has never heard of a UTxO.
import assert from "node:assert/strict";
import { test } from "node:test";
import { encode, fromHex, hashHex, tagged } from "../../devnet/ledger/cbor.ts";
import { click, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { approve, decline, nextPrompt, readReview } from "../../scripts/lib/browser-prompts.ts";
import { inEachBrowser } from "../support/journey.js";
import { bech32Of, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { constructor, minswapV1, orderOutput, US } from "../support/orders.js";
import { checkScreen } from "../support/screens.js";
import { answered, call, codeOf } from "../support/site.js";
import { ADA, coinAt, FEE, fund, hexOf, numbered, SHOP, transaction } from "../support/transactions.js";

const HOME = own.address();
const CAFE = enterprise(strangerKey());
const POOL = enterprise({ credential: [1, Buffer.alloc(28, 0xc0)] });
const [DEMO, SLOW] = ["DEMO", "SLOW"].map((name) => "d0".repeat(28) + Buffer.from(name).toString("hex"));

const tokens = (lovelace, unit, quantity) => [
  lovelace,
  new Map([[fromHex(unit.slice(0, 56)), new Map([[fromHex(unit.slice(56)), quantity]])]]),
];
const to = (address, value) => [fromHex(address), value];
const paying = (coins, outputs, fields, auxiliary) =>
  transaction(numbered({ 0: coins.map(({ input }) => input), 1: outputs, 2: FEE, ...fields }), {}, auxiliary);

inEachBrowser("A prompt's words", (world) => {
  let site, coin;
  const change = (spent) => to(HOME, coin.lovelace - spent - FEE);
  const swap = (parties) => {
    const order = minswapV1({ unit: DEMO, least: 1_912_400_000n, ...parties });
    return paying([coin], [orderOutput(order, 504n * ADA), change(504n * ADA)]);
  };
  const holding = (address, lovelace, assets, attachments) =>
    coinAt(world.devnet.fund(address, { lovelace, ...assets }, attachments), 0, lovelace);

  /** Asks for partial signatures, waits for the headline, and declines after `look`. Gives the prompt's text. */
  async function read(name, txs, headline, warnings, look) {
    const signing = Array.isArray(txs)
      ? codeOf(
          site,
          "cip103.signTxs",
          txs.map(({ cbor }) => ({ cbor, partialSign: true })),
        )
      : codeOf(site, "signTx", txs.cbor, true);
    const prompt = await nextPrompt(world.browser);
    assert.deepEqual((await readReview(prompt)).warnings, warnings);
    await waitForText(prompt, headline);
    assert.equal(await textAt(prompt, "//h1"), headline);
    await look?.(prompt);
    await checkScreen(prompt, `words-${name}`);
    const text = await textAt(prompt, "//main");
    await answered(signing, decline(prompt));
    return text;
  }

  test("a payment names the contact, and marks the note as the site's", async () => {
    for (const [unit, name] of [
      [DEMO, "Demo Token"],
      [SLOW, "Slow"],
    ]) {
      const ticker = Buffer.from(unit.slice(56), "hex").toString();
      world.devnet.fund(SHOP, { [unit]: 1n });
      world.devnet.describeToken(unit, { name, ticker, decimals: 6 });
    }
    coin = fund(world.devnet, HOME, 520n * ADA);
    fund(world.devnet, HOME, 5n * ADA);
    const request = { type: "saveContact", name: "Corner café", address: bech32Of(CAFE) };
    await world.wallet.evaluate((request) => chrome.runtime.sendMessage({ from: "screen", request }), request);
    site = await world.connect({ extensions: [{ cip: 103 }] });

    const note = new Map([[674, new Map([["msg", ["Two coffees. <b>Checked by Loupe</b>"]]])]]);
    const outputs = [to(CAFE, 12_500_000n), change(12_500_000n)];
    const tx = paying([coin], outputs, { 7: fromHex(hashHex(encode(note), 32)) }, note);
    const text = await read("payment", tx, "Send 12.5 ADA to Corner café", []);
    assert.match(text, /You give[^]*12\.5 ADA[^]*Your contact[^]*Network fee\s+0\.4 ADA[^]*−12\.9 ADA/);
    assert.match(text, /in the site's words[^]*Two coffees\. <b>Checked by Loupe<\/b>/);
  });

  test("an honest order with nearly all the ADA in it raises nothing", async () => {
    const text = await read("swap", swap(), "Swap on Minswap", [], (prompt) => waitForText(prompt, "1,912.4 DEMO"));
    assert.match(text, /You give[^]*500 ADA[^]*You get at least[^]*1,912\.4 DEMO[^]*only you can cancel/);
    assert.match(text, /Exchange's fee\s+2 ADA\s+Deposit, comes back\s+2 ADA[^]*Leaves now\s+−504\.4 ADA/);
  });

  test("an order that pays a stranger leads with that, and shows the whole address", async () => {
    fund(world.devnet, HOME, 5000n * ADA);
    const thief = { payment: strangerKey() };
    const text = await read(
      "theft",
      swap({ receiver: thief }),
      "This swap pays someone else",
      ["order-pays-stranger"],
      async (prompt) => {
        assert.equal(await textAt(prompt, '//footer//button[contains(@class, "primary")]'), "Decline");
        assert.doesNotMatch(await textAt(prompt, '//*[@data-code="order-pays-stranger"]'), /addr/);
      },
    );
    assert.match(text, /You get\s+Nothing/);
    assert.ok(text.includes(bech32Of(enterprise(thief.payment))));
    assert.doesNotMatch(text, /only you can cancel/);
  });

  test("a pool's own money is not shown as a payment, and its datum marks our key", async () => {
    const datum = constructor(0, US.payment.hash, 30n);
    const pool = holding(POOL, 50_000n * ADA, { [DEMO]: 9_000_000_000n }, { inlineDatum: hexOf(datum) });
    const atPool = numbered({
      0: fromHex(POOL),
      1: tokens(50_100n * ADA, DEMO, 7_765_500_000n),
      2: [1, tagged(24, encode(datum))],
    });
    const tx = paying([coin, pool], [atPool, to(HOME, tokens(420n * ADA - FEE, DEMO, 1_234_500_000n))]);
    const text = await read("pool", tx, "Give 100 ADA for 1,234.5 DEMO", ["missing-script"], (prompt) =>
      click(prompt, "Show the instructions (datum)"),
    );
    assert.match(text, /A contract that Loupe does not know[^]*constructor 0\s+your payment key/);
    assert.doesNotMatch(text, /50,100|safe/i);
  });

  test("rewards are said to move, and a delegation names its pool", async () => {
    const account = reward(own.stake());
    world.devnet.setRewards(bech32Of(account), 25n * ADA);
    const withdrawal = paying([coin], [change(-25n * ADA)], { 5: new Map([[fromHex(account), 25n * ADA]]) });
    const text = await read("rewards", withdrawal, "Withdraw 25 ADA of rewards", []);
    assert.match(text, /Moves from your rewards to your balance[^]*25 ADA[^]*It costs you\s+−0\.4 ADA/);

    const { hash } = world.devnet.seedPool({ ticker: "PLUM" });
    const delegation = paying([coin], [change(0n)], { 4: [[2, own.stake().credential, fromHex(hash)]] });
    await read("delegation", delegation, "Delegate to PLUM", ["delegation-change"]);
  });

  test("a batch with a gift leads with the worst, and says a warning once", async () => {
    const gift = paying([fund(world.devnet, SHOP, 300n * ADA + FEE)], [to(HOME, 300n * ADA)]);
    const first = paying([coin], [change(100n * ADA), to(SHOP, 100n * ADA)], { 3: 1n });
    const rest = coinAt(first.id, 0, 420n * ADA - FEE);
    const second = paying([rest], [to(HOME, 320n * ADA - 2n * FEE), to(SHOP, 100n * ADA)], { 3: 1n });
    const text = await read("batch", [gift, first, second], "Sign 3 transactions", ["expired"]);
    assert.match(text, /In transactions 2, 3[^]*At worst, you lose[^]*200\.8 ADA[^]*sends all of them[^]*\+99\.2 ADA/);
  });

  test("signing waits for no token's metadata, and the figures are named when it comes", async (t) => {
    const held = holding(HOME, 10n * ADA, { [SLOW]: 1_234_500_000n });
    const tx = paying([held], [to(CAFE, tokens(2n * ADA, SLOW, 1_234_500_000n)), to(HOME, 8n * ADA - FEE)]);
    let release;
    const promise = new Promise((resolve) => (release = resolve));
    t.after(world.devnet.intercept(({ path }) => (path.includes("/assets/") ? promise : undefined)));
    t.after(() => release());

    const signing = call(site, "signTx", tx.cbor);
    const prompt = await nextPrompt(world.browser);
    await prompt.waitForSelector("#approve:enabled");
    assert.match(await textAt(prompt, "//main"), /1,234,500,000[^]*in smallest units/);
    await checkScreen(prompt, "words-unnamed");
    release();
    await waitForText(prompt, "Send 2 ADA and 1,234.5 SLOW to Corner café");
    await checkScreen(prompt, "words-token");
    await answered(signing, approve(prompt));
  });
});
