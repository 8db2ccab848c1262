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
  async function tabTo(name, way = "on") {
    const passed = [];
    while (passed.length < 30) {
      passed.push(await world.wallet.evaluate(focusedName));
      if (name.test(passed.at(-1))) return;
      if (way === "back") await world.wallet.keyboard.down("Shift");
      await world.wallet.keyboard.press("Tab");
      if (way === "back") await world.wallet.keyboard.up("Shift");
    }
    assert.fail(`Tab never reached ${name}: ${passed.join(" | ")}`);
  }
  async function press(name, way) {
    await tabTo(name, way);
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

  test("hides the amounts, and reaches the header's lists and a page of the settings", async () => {
    const { wallet } = world;
    await press(/^Done$/);
    await find(wallet, '//*[@id="balance"]');
    await press(/^Hide amounts$/, "back");
    await find(wallet, '//button[@aria-label="Show amounts"]');
    assert.equal(await wallet.$eval("aside .private", (amount) => amount.innerText), "");
    await tabTo(/^Network$/, "back");
    await tabTo(/^Account$/, "back");
    await press(/^Settings$/, "back");
    await find(wallet, '//h1[.="Settings"]');
    await press(/^Security and backup$/);
    await press(/^Change the password$/);
    await find(wallet, '//label[.="Current password"]');
    await press(/^Back$/, "back");
    await waitForText(wallet, "Lock after");
  });
});
