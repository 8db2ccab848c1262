// What the extension's background gives a prompt to show.
import assert from "node:assert/strict";
import { test } from "node:test";
import { mintOne } from "../builder/chain.js";
import { wantsNumber } from "../builder/plutus.js";
import { loupe, walletWith } from "../package/built.js";
import { startWallet } from "../support/headless.js";
import { fund } from "../support/transactions.js";
import { assertAlarms, HOME } from "./reviewing.js";

test("a message is text where it is text, with hidden characters spelled out, and else hex", async (t) => {
  const { site } = await startWallet(t);
  for (const [payload, text] of [
    ["Log in\n\tto Zoë’s 店", "Log in\n\tto Zoë’s 店"],
    ["<b>one</b>\r\ntwo", "<b>one</b>\ntwo"],
    ["pay \u202e001\u202c ADA", "pay ⟨U+202E⟩001⟨U+202C⟩ ADA"],
    ["\ufeffa\u200bb\u{e0041}\u0085", "⟨U+FEFF⟩a⟨U+200B⟩b⟨U+E0041⟩⟨U+0085⟩"],
    ["seen\runseen", "seen⟨U+000D⟩unseen"],
    ["a\0b", undefined],
    [[0xff, 0xfe, 0x41], undefined],
  ]) {
    const hex = Buffer.from(payload).toString("hex");
    const { prompt, result } = await site.ask("signData", HOME, hex);
    const { subject } = await prompt.view();
    assert.deepEqual([subject.text, subject.hex], [text, hex]);
    await Promise.all([assert.rejects(result, { code: 3 }), prompt.answer(false)]);
  }
});

test("the background runs scripts, and its figures and warnings are the package's", async (t) => {
  const { devnet, site } = await startWallet(t);
  fund(devnet);
  const wallet = await walletWith({ fetcher: new loupe.KoiosProvider(devnet.koiosUrl) });
  const tx = await mintOne(wallet.newTx(), wantsNumber(3, 7), 7).complete();
  const expected = await wallet.reviewTx(tx);

  await site.approve("signTx", tx);
  const [shown] = site.review.transactions;
  assertAlarms(shown, ["open-minting-policy", "caution"]);
  const gist = ({ code, severity, message }) => [code, severity, message];
  assert.deepEqual(shown.warnings.map(gist), expected.warnings.map(gist));
  assert.equal(shown.scripts[0].outcome, "passed");
  assert.equal(Number(shown.leaves[0].quantity), Number(expected.fee) / 1e6);
  assert.equal(shown.arrives[0].quantity, "1");
});
