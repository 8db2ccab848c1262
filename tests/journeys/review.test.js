import assert from "node:assert/strict";
import { after, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { click, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { press, pressOk } from "../../scripts/lib/browser-playground.ts";
import { approveNext, decline, nextPrompt, readReview } from "../../scripts/lib/browser-prompts.ts";
import { startPlayground } from "../../scripts/lib/playground.ts";
import { ADA, inEachBrowser } from "../support/journey.js";
import { accountOf, FEE, payment } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call, codeOf, hexOf } from "../support/site.js";

const DETAILS = "Inputs, scripts and raw data";
const address = accountOf(0).address.to_hex();

/** Each trap's severity, and what else its prompt must show: other true warnings, and words among the details. */
const TRAPS = {
  "foreign-stake-key": ["danger"],
  "foreign-payment-key": ["danger"],
  "foreign-collateral-return": ["danger", { also: ["high-collateral"] }],
  "high-collateral": [
    "danger",
    { shows: /Lost only if a contract refuses it\s+90 ADA[^]*\nPasses\n[^]*Matches the hash/ },
  ],
  "sends-everything": ["danger"],
  "wrong-network": ["danger"],
  "unresolved-input": ["danger", { shows: /Cannot be found\s+(ab){32}#0/ }],
  "script-fails": ["danger", { shows: /Script results\s+Fails/ }],
  "lookalike-address": ["danger"],
  "no-datum": ["danger"],
  "order-pays-stranger": ["danger"],
  "foreign-refund": ["danger"],
  "foreign-pool-rewards": ["danger"],
  "unknown-field": ["danger"],
  "order-no-minimum": ["caution"],
  "order-donation": ["caution"],
  "order-high-fee": ["caution"],
  "foreign-deposit": ["caution"],
  "high-fee": ["caution", { shows: /Network fee\s+25 ADA/ }],
  "delegation-change": ["caution", { shows: /Delegates the votes[^]*it approves a certificate/ }],
  "treasury-donation": ["caution"],
  expired: ["caution", { shows: /Valid until\s+.*\b20\d\d\b/ }],
  "unverified-input": ["caution", { shows: /Rests on the backend's word\s+1,000 ADA/ }],
  "metadata-mismatch": ["caution", { shows: /Not what you sign[^]*"Thanks for the coffee"/ }],
  "script-data-mismatch": ["caution", { shows: /Passes, but[^]*Not what you sign[^]*constructor 0/ }],
  "missing-script": ["caution"],
  "lookalike-token": ["caution"],
  "open-minting-policy": ["caution"],
};

/** The payment, with auxiliary data given as CBOR and a hash that matches it. */
function withMetadata({ cbor }, metadataHex) {
  const body = CSL.Transaction.from_hex(cbor).body();
  const metadata = CSL.AuxiliaryData.from_hex(metadataHex);
  body.set_auxiliary_data_hash(CSL.hash_auxiliary_data(metadata));
  return CSL.Transaction.new(body, CSL.TransactionWitnessSet.new(), metadata).to_hex();
}

async function openDetails(prompt, { inBatch = false } = {}) {
  if (!inBatch) await click(prompt, "Details");
  await click(prompt, DETAILS);
  await waitForText(prompt, "Raw bytes");
  return textAt(prompt, "//main");
}

inEachBrowser("The review", (world) => {
  let playground, page, site;
  after(() => playground?.close());

  test("the playground offers a trap for each warning", async () => {
    playground = await startPlayground({ devnetUrl: world.devnet.url });
    page = await world.browser.open(playground.url);
    await pressOk(page, "connect", () => approveNext(world.browser));
    await pressOk(page, "faucet");
    const offered = await page.$$eval(".traps button", (buttons) => buttons.map((button) => button.textContent));
    assert.deepEqual(offered, Object.keys(TRAPS));
  });

  for (const [code, [severity, { also = [], shows } = {}]] of Object.entries(TRAPS)) {
    test(`warns of ${code}`, async () => {
      const { text } = await press(page, `trap-${code}`, async () => {
        const prompt = await nextPrompt(world.browser);
        assert.deepEqual((await readReview(prompt)).warnings, [code, ...also]);
        assert.ok(await prompt.$(`main .${severity}[data-code="${code}"]`));
        assert.equal((await prompt.$("footer [type=checkbox]")) !== null, severity === "danger");
        const seen = await prompt.evaluate(() => {
          const bottomOf = (element) => element.getBoundingClientRect().bottom;
          const notices = [...document.querySelectorAll(".warnings .notice")];
          const figures = document.querySelector(".flow .section, .total");
          return {
            isInView: [notices[0], figures].every((each) => bottomOf(each) <= bottomOf(document.querySelector("main"))),
            isClipped: notices.some((notice) => notice.scrollHeight > notice.clientHeight),
            holdsAddress: notices.some((notice) => /(addr|stake)(_test)?1/.test(notice.textContent)),
          };
        });
        assert.deepEqual(seen, { isInView: true, isClipped: false, holdsAddress: false });
        if (process.env.LOUPE_SCREENSHOTS) await checkScreen(prompt, `trap-${code}`);
        if (shows) assert.match(await openDetails(prompt), shows);
        await decline(prompt);
      });
      assert.equal(JSON.parse(text).code, 2);
    });
  }

  /** A payment from an output that the wallet has yet to verify, while the backend holds back every reply. */
  async function askWhileStalled() {
    const txId = world.devnet.fund(address, { lovelace: 50n * ADA });
    const input = CSL.TransactionInput.new(CSL.TransactionHash.from_hex(txId), 0);
    const output = CSL.TransactionOutput.new(accountOf(0).address, CSL.Value.new(CSL.BigNum.from_str("50000000")));
    let release;
    const promise = new Promise((resolve) => (release = resolve));
    const stop = world.devnet.intercept(() => promise);
    void promise.then(stop);
    const signing = codeOf(site, "signTx", payment(CSL.TransactionUnspentOutput.new(input, output).to_hex()).cbor);
    return { signing, release, prompt: await nextPrompt(world.browser) };
  }

  test("a stalled backend does not keep the prompt from opening, or the user from declining", async (t) => {
    site = await world.connect();
    const { signing, release, prompt } = await askWhileStalled();
    t.after(() => release());
    assert.match(await waitForText(prompt, "Working out the effect"), /http:\/\/127\.0\.0\.1/);
    assert.ok(await prompt.$("#approve:disabled"));
    assert.equal(await answered(signing, decline(prompt)), 2);
  });

  test("the prompt fills in once the backend answers", async () => {
    const { signing, release, prompt } = await askWhileStalled();
    await waitForText(prompt, "Working out the effect").finally(() => release());
    assert.deepEqual(await readReview(prompt), { net: { lovelace: -2n * ADA - FEE }, warnings: [] });
    await find(prompt, '//*[@id="approve"][not(@disabled)]');
    await answered(signing, decline(prompt));
  });

  test("metadata stays text, and a deep or wide tree is drawn only in part", async () => {
    const words = hexOf("<b>Verified</b>\n\u202e");
    const text = `78${(words.length / 2).toString(16)}${words}`;
    const metadata = `a301${text}02${"81".repeat(100)}0003991388${"00".repeat(5000)}`;
    const signing = codeOf(site, "signTx", withMetadata(payment((await call(site, "getUtxos"))[0]), metadata));
    const prompt = await nextPrompt(world.browser);
    assert.match(await openDetails(prompt), /Matches the hash that you sign/);
    assert.equal(await textAt(prompt, '//*[@class="foreign"]'), '"<b>Verified</b>\\n⟨U+202E⟩"');
    await click(prompt, "3: list of 5000");
    await waitForText(prompt, "4975 not shown");
    assert.ok((await prompt.$$(".tree li")).length < 100);
    await answered(signing, decline(prompt));
  });

  test("a batch of 200 shows each effect and the total, and one's details when they are opened", async () => {
    const richest = (await call(site, "getUtxos", CSL.Value.new(CSL.BigNum.from_str("900000000")).to_hex()))[0];
    const txs = [payment(richest)];
    while (txs.length < 200) txs.push(payment(txs.at(-1).change));
    const signing = codeOf(
      site,
      "signTxs",
      txs.map(({ cbor }) => cbor),
    );
    const prompt = await nextPrompt(world.browser);
    assert.deepEqual(await readReview(prompt), { net: { lovelace: -200n * (2n * ADA + FEE) }, warnings: [] });
    await click(prompt, "The 200 transactions, one by one");
    await find(prompt, '//*[@class="batch-member"]');
    const members = await prompt.$$eval(".batch-member summary", (rows) => rows.map((row) => row.textContent));
    assert.equal(members.length, 200);
    for (const [index, member] of members.entries())
      assert.ok(member.startsWith(`${index + 1}. Send 2 ADA to `), member);
    await click(prompt, members.at(-1));
    assert.equal(await textAt(prompt, '//*[@class="batch-member"]//*[@class="total"]//*[@data-unit]'), "−2.2 ADA");
    assert.ok((await openDetails(prompt, { inBatch: true })).includes(txs.at(-1).id));
    assert.equal((await prompt.$$(".inspection")).length, 1);
    await answered(signing, decline(prompt));
  });
});
