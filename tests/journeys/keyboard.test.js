import assert from "node:assert/strict";
import { test } from "node:test";
import { find, waitForText } from "../../scripts/lib/browser-page.ts";
import { ADA, inEachBrowser } from "../support/journey.js";
import { bech32Of, enterprise, own, strangerKey } from "../support/keys.js";

const focusedName = () => {
  const focused = document.activeElement;
  return (focused.labels?.[0]?.textContent ?? focused.ariaLabel ?? focused.textContent).trim();
};

inEachBrowser("The keyboard alone", (world) => {
  async function tabTo(name) {
    const passed = [];
    while (passed.length < 30) {
      passed.push(await world.wallet.evaluate(focusedName));
      if (name.test(passed.at(-1))) return;
      await world.wallet.keyboard.press("Tab");
    }
    assert.fail(`Tab never reached ${name}: ${passed.join(" | ")}`);
  }
  async function press(name) {
    await tabTo(name);
    await world.wallet.keyboard.press("Enter");
  }

  test("makes a payment", async () => {
    const { devnet, wallet } = world;
    const payee = bech32Of(enterprise(strangerKey()));
    devnet.fund(own.address(), { lovelace: 321n * ADA });
    await wallet.bringToFront();
    await find(wallet, '//button[@aria-label="Refresh"]');
    await press(/^Refresh$/);
    await waitForText(wallet, "321");
    await press(/^Send$/);
    await find(wallet, '//label[.="Address or $handle"]');
    await tabTo(/^Address/);
    await wallet.keyboard.type(payee);
    await tabTo(/^ADA$/);
    await wallet.keyboard.type("12");
    await find(wallet, '//footer//button[.="Review" and not(@disabled)]');
    await press(/^Review$/);
    await find(wallet, '//*[@id="approve" and not(@disabled)]');
    await press(/^Sign and send$/);
    await find(wallet, '//*[contains(@class, "submitted")]//code');
    assert.equal(devnet.balance(payee).lovelace, 12n * ADA);
  });
});
