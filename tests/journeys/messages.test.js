import assert from "node:assert/strict";
import { test } from "node:test";
import { click, find, textAt, waitForText } from "../../scripts/lib/browser-page.ts";
import { approve, decline, nextPrompt } from "../../scripts/lib/browser-prompts.ts";
import { inEachBrowser } from "../support/journey.js";
import { accountOf, textSignedBy } from "../support/payments.js";
import { checkScreen } from "../support/screens.js";
import { answered, call, codeOf, hexOf } from "../support/site.js";

const account = accountOf(0);
const address = account.address.to_hex();

const signIn = (site) => `${site} wants you to sign in with your Cardano account:\n\nNonce: 32891756`;
const messageIn = (prompt) => textAt(prompt, "//pre");
const warningsIn = (prompt) =>
  prompt.$$eval("[data-code]", (all) => all.map((each) => [each.dataset.code, each.matches(".danger")]));

inEachBrowser("Messages", (world) => {
  let page;

  async function look(hex, name, check) {
    const signing = codeOf(page, "signData", address, hex);
    const prompt = await nextPrompt(world.browser);
    await find(prompt, "//pre");
    await check(prompt);
    if (name) await checkScreen(prompt, name);
    assert.equal(await answered(signing, decline(prompt)), 3);
  }

  test("JSON is laid out with its emoji, and the bytes that came are signed", async () => {
    page = await world.connect();
    const text = `{"uri":"${new URL(page.url()).origin}/in","action":"Sign in 👩‍💻","slot":94941399}`;
    const signing = call(page, "signData", address, hexOf(text));
    const prompt = await nextPrompt(world.browser);
    assert.equal(await messageIn(prompt), JSON.stringify(JSON.parse(text), null, 2));
    assert.deepEqual(await warningsIn(prompt), []);
    await checkScreen(prompt, "message-json");
    await click(prompt, "Show as it was sent");
    assert.equal(await textAt(prompt, "//details//pre"), text);
    assert.equal(textSignedBy(account.payment, await answered(signing, approve(prompt))), text);
  });

  test("a sign-in for another site is a danger", () =>
    look(hexOf(signIn("bank.example")), "message-foreign-sign-in", async (prompt) => {
      assert.deepEqual(await warningsIn(prompt), [["foreign-sign-in", true]]);
      await waitForText(prompt, "The message is for bank.example");
      assert.equal(await prompt.$("#approve:not([disabled])"), null);
    }));

  test("a hash gets a caution, and is wrapped", () =>
    look("ab".repeat(64), "message-hash", async (prompt) => {
      assert.deepEqual(await warningsIn(prompt), [["hash-like-message", false]]);
      assert.equal(await messageIn(prompt), "ab".repeat(64));
      assert.ok(await prompt.$eval("pre", (box) => box.scrollWidth <= box.clientWidth));
    }));

  test("blank lines do not push the tail out of view", () =>
    look(hexOf(`Hello${"\n".repeat(500)}I owe you 5,000 ADA`), "message-blank-lines", async (prompt) => {
      assert.equal(await messageIn(prompt), "Hello\n⟨499 blank lines⟩\nI owe you 5,000 ADA");
      const bottomOf = (selector) => prompt.$eval(selector, (element) => element.getBoundingClientRect().bottom);
      assert.ok((await bottomOf("pre")) <= (await bottomOf("main")));
    }));

  test("a long message says so, and has no box of its own to scroll in", () =>
    look(hexOf(`Hello${"\n.".repeat(60)}\nI owe you`), "message-long", async (prompt) => {
      await waitForText(prompt, "This message is long");
      assert.ok(await prompt.$eval("pre", (box) => box.scrollHeight <= box.clientHeight));
    }));

  test("a megabyte is in the page whole", () => {
    const text = `${"lorem ipsum 😀 ".repeat(58_000)}the end`;
    return look(hexOf(text), undefined, async (prompt) => {
      assert.ok((await prompt.$eval("pre", (box) => box.textContent)) === text);
      await find(prompt, '//*[@id="approve"][not(@disabled)]');
    });
  });
});
