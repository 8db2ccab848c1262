import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { click, fill, find, textAt, until, waitForText } from "../../scripts/lib/browser-page.ts";
import { approveOwn } from "../support/approval.js";
import { ADA, inEachBrowser } from "../support/journey.js";
import { base, bech32Of, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { checkScreen } from "../support/screens.js";
import { reload } from "./wallet-screens.js";

const address = bech32Of(own.address());
const stranger = () => bech32Of(enterprise(strangerKey()));
const [COIN, TICKET] = ["436f696e", "5469636b6574"].map((name) => "c0".repeat(28) + name);
const PAYEE = "Address or $handle";
const recipient = (number) => `//section[@aria-label="Recipient ${number}"]`;

function signal() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

inEachBrowser("Sending", (world) => {
  const press = (name, scope) => click(world.wallet, name, scope);
  const type = (label, text) => fill(world.wallet, label, text);
  const sees = (text) => waitForText(world.wallet, text);
  const shows = (payee) => find(world.wallet, `//*[@class="resolved"]/code[.="${payee}"]`);
  const canReview = () => world.wallet.$eval("footer .primary", (button) => !button.disabled);
  const bodyOf = (id) => CSL.Transaction.from_hex(world.devnet.txCbor(id)).body();

  async function typeIn(scope, label, text) {
    const field = await find(world.wallet, `${scope}//input[@id=//label[.="${label}"]/@for]`);
    await field.evaluate((input, pasted) => {
      input.focus();
      input.select();
      document.execCommand("insertText", false, pasted);
    }, text);
  }
  async function addToken(unit, scope) {
    await press("Add a token", scope);
    await (await find(world.wallet, `//button[@data-unit="${unit}"]`)).click();
  }
  async function open(page) {
    // A test that failed leaves its page open.
    const wayBack = '//button[@aria-label="Back" or .="Cancel" or .="Go back"]';
    await until("Home", async () => {
      if (await world.wallet.$("#balance")) return true;
      await (await world.wallet.$(`xpath/${wayBack}`))?.click().catch(() => undefined);
      return false;
    });
    await press(page);
  }
  async function send() {
    await press("Review");
    return approveOwn(world.wallet);
  }

  test("refuses by name what cannot be paid, and never guesses an amount", async () => {
    world.devnet.describeToken(COIN, {
      name: "A coin with a name that is far too long for one line of a popup",
      ticker: "COIN",
      decimals: 6,
    });
    world.devnet.fund(address, [{ lovelace: 45_000_000n * ADA }, { [COIN]: 9_000_000_000_000_000n, [TICKET]: 7n }]);
    await press("Refresh");
    await sees("45,000,00");
    await open("Send");
    for (const [text, refusal] of [
      [bech32Of(base(strangerKey(), strangerKey(), 1)), "This is a mainnet address"],
      [bech32Of(reward(strangerKey())), "This is a stake address"],
      [stranger().slice(0, -1), "not a Cardano address"],
      ["$nobody", "No one holds the handle"],
    ]) {
      await type(PAYEE, text);
      await sees(refusal);
      assert.equal(await canReview(), false);
    }
    await type(PAYEE, stranger());
    for (const [text, refusal] of [
      ["12,34.5", "only digits"],
      ["1.1234567", "has 6 decimals"],
      ["0.5", "minimum"],
    ]) {
      await type("ADA", text);
      await find(world.wallet, `//*[@role="alert"][contains(., "${refusal}")]`);
      assert.equal(await canReview(), false);
    }
    await checkScreen(world.wallet, "send-refused");
    await type("ADA", "1,234");
    await sees("The comma marks thousands");
    for (const text of ["1,234.5", "1.234,5", "1 234,5"]) {
      await type("ADA", text);
      await sees("Gets 1,234.5 ADA. The minimum is 0.");
    }
  });

  test("pays a link and a Byron address, with tokens and a note, for the fee that it showed", async () => {
    const first = stranger();
    const byron = CSL.ByronAddress.icarus_from_key(CSL.Bip32PrivateKey.generate_ed25519_bip32().to_public(), 42);
    await open("Send");
    await type(PAYEE, `web+cardano:${first}?amount=12.345`);
    await shows(first);
    await addToken(COIN);
    await find(world.wallet, '//label[.="Amount"]');
    await world.wallet.keyboard.type("2,5");
    await sees("It has 6 decimals");
    await sees("Gets 12.345 ADA");
    await checkScreen(world.wallet, "send");
    await press("Add a recipient");
    await typeIn(recipient(2), PAYEE, byron.to_base58());
    await shows(byron.to_base58());
    await addToken(TICKET, recipient(2));
    await press("Max", `//*[@data-unit="${TICKET}"]`);
    await type("Note", "Rent for May");
    const fee = await textAt(world.wallet, '//footer//dd[contains(., "ADA")]');
    await press("Review");
    await find(world.wallet, '//*[@id="approve"][not(@disabled)]');
    await checkScreen(world.wallet, "send-review");
    const [id] = await approveOwn(world.wallet);

    assert.deepEqual(world.devnet.balance(first), { lovelace: 12_345_000n, [COIN]: 2_500_000n });
    assert.equal(world.devnet.balance(byron.to_address().to_hex())[TICKET], 7n);
    assert.equal(fee, `${Number(bodyOf(id).fee().to_str()) / 1e6} ADA`);
    assert.ok(world.devnet.txCbor(id).includes(Buffer.from("Rent for May").toString("hex")));
  });

  test("pays what was typed last, however late a handle's answer comes", async () => {
    const [holder, meant] = [stranger(), stranger()];
    world.devnet.giveHandle("slow", holder);
    const [asked, released] = [signal(), signal()];
    const stop = world.devnet.intercept(async ({ path }) => {
      if (!path.includes(Buffer.from("slow").toString("hex"))) return;
      asked.resolve();
      await released.promise;
    });
    await open("Send");
    await type("ADA", "3");
    await type(PAYEE, "$slow");
    await asked.promise;
    assert.equal(await canReview(), false);
    await type(PAYEE, ` ${meant.toUpperCase().replace(/.{8}/g, "$& ")}`);
    await shows(meant);
    released.resolve();
    stop();
    await send();
    assert.equal(world.devnet.balance(meant).lovelace, 3n * ADA);
  });

  test("shows a handle's address, keeps it as a contact, and notices a handle that changed", async () => {
    const holder = stranger();
    world.devnet.giveHandle("baker", holder);
    const before = world.devnet.balance(holder).lovelace;
    await open("Send");
    await type(PAYEE, "$Baker");
    await shows(holder);
    await press("Contacts");
    await type("Name", "The bakery");
    await press("Save the contact");
    await find(world.wallet, '//strong[.="The bakery"]');
    await checkScreen(world.wallet, "contacts");
    await press("Back");
    await type("ADA", "4");

    const thief = stranger();
    const stop = world.devnet.intercept(({ path }, proceed) => {
      if (!path.includes("/assets/")) return undefined;
      const reply = proceed();
      return { ...reply, body: JSON.parse(JSON.stringify(reply.body).replaceAll(holder, thief)) };
    });
    await press("Review");
    await sees("A handle has moved");
    await shows(thief);
    stop();

    await press("Contacts");
    await press("The bakery");
    await sees("Goes to your contact The bakery");
    await press("Review");
    await press("Cancel");
    assert.equal(world.devnet.balance(holder).lovelace, before);
    await send();
    assert.equal(world.devnet.balance(holder).lovelace, before + 4n * ADA);

    await open("Send");
    await press("Contacts");
    await type("Name", "Baker");
    await type("Address", holder);
    await press("Save the contact");
    await sees("saved already, as “The bakery”");
    await press("Rename it");
    await press("Edit Baker");
    await sees("Edit the contact");
    await type("Name", "The baker");
    await press("Save the contact");
    await press("Remove The baker");
    await sees("no contacts");
    await press("Undo");
    await find(world.wallet, '//strong[.="The baker"]');
    await press("Back");
    await type(PAYEE, "bak");
    await press("The baker");
    await shows(holder);
  });

  test("keeps its form over a reload, spends the chosen output, and forgets the form once it is sent", async () => {
    const [payee, funding] = [stranger(), world.devnet.fund(address, { lovelace: 77n * ADA })];
    const keptForms = () =>
      world.wallet.evaluate(async () =>
        Object.keys(await chrome.storage.session.get(null)).filter((key) => /^form /.test(key)),
      );
    await open("Refresh");
    await sees((world.devnet.balance(address).lovelace / ADA).toLocaleString("en-US"));
    await open("Send");
    await type(PAYEE, payee);
    await type("ADA", "12.500");
    await press("Choose the outputs to spend");
    await (await find(world.wallet, `//*[@data-output="${funding}#0"]//input`)).click();
    await sees("the 1 output that you chose");
    await sees("Gets 12.5 ADA");
    await checkScreen(world.wallet, "send-outputs");
    await reload(world.wallet);
    await shows(payee);
    const [id] = await send();
    assert.equal(world.devnet.balance(payee).lovelace, 12_500_000n);
    assert.deepEqual(bodyOf(id).inputs().to_js_value(), [{ transaction_id: funding, index: 0 }]);
    assert.deepEqual(await keptForms(), []);

    await world.wallet.evaluate((unit) => void (location.hash = `#send/token/${unit}`), COIN);
    await find(world.wallet, `//*[@data-draft]//*[@data-unit="${COIN}"]`);
    await press("Back");
    await find(world.wallet, '//*[@id="balance"]');
    assert.deepEqual(await keptForms(), []);
    await world.wallet.evaluate(() => void (location.hash = "#outputs"));
    await find(world.wallet, `//*[@data-output="${id}#1"]`);
    await checkScreen(world.wallet, "outputs");
  });

  test("says so when the backend refuses the transaction, and keeps the form", async () => {
    const payee = stranger();
    const stop = world.devnet.intercept(({ path }) => (path.endsWith("/submit") ? 400 : undefined));
    await open("Send");
    await type(PAYEE, payee);
    await type("ADA", "6");
    await assert.rejects(send(), /cannot be approved/);
    await sees("It was not sent");
    await checkScreen(world.wallet, "send-failed");
    stop();
    await press("Go back");
    await send();
    assert.equal(world.devnet.balance(payee).lovelace, 6n * ADA);
  });

  test("tidies up, then sends everything, with the rewards and the deposit", async () => {
    world.devnet.fund(
      address,
      Array.from({ length: 410 }, () => ({ lovelace: 2n * ADA })),
    );
    const isSmall = ({ assets }) => assets.lovelace === 2n * ADA;
    await open("Refresh");
    await sees((world.devnet.balance(address).lovelace / ADA).toLocaleString("en-US"));
    await open("Tidy up");
    await sees("Network fee, in total");
    await checkScreen(world.wallet, "tidy");
    await press("Review");
    await find(world.wallet, '//*[@id="approve"][not(@disabled)]');
    await checkScreen(world.wallet, "tidy-review");
    const ids = await approveOwn(world.wallet, () => checkScreen(world.wallet, "sent"));
    assert.ok(ids.length > 1);
    assert.ok(ids.every((id) => world.devnet.isOnChain(id)));
    assert.equal(world.devnet.utxos(address).filter(isSmall).length, 0);
    assert.ok(world.devnet.utxos(address).some(({ assets }) => assets.lovelace === 5n * ADA));

    world.devnet.setRewards(reward(own.stake()), 30n * ADA, { drep: "drep_always_abstain" });
    const [heir, held] = [stranger(), world.devnet.balance(address)];
    await open("Send");
    await type(PAYEE, heir);
    await press("Max");
    await press("Add a token");
    await sees("COIN");
    await checkScreen(world.wallet, "send-tokens");
    await press("Back");
    await sees("This leaves behind");
    await checkScreen(world.wallet, "send-left-behind");
    await press("Send everything instead");
    await sees("This leaves behind 30 ADA of rewards");
    await press("Stop staking, and send these too");
    await find(world.wallet, '//main[.//dt[.="They get"]][not(.//*[@data-code="leftBehind"])]');
    await checkScreen(world.wallet, "send-everything");
    await press("Review");
    await sees("Nearly everything leaves");
    await press("I understand the danger");
    const [id] = await approveOwn(world.wallet);
    assert.deepEqual(world.devnet.balance(heir), {
      ...held,
      lovelace: held.lovelace + 32n * ADA - BigInt(bodyOf(id).fee().to_str()),
    });
    assert.deepEqual(world.devnet.utxos(address), []);
    assert.equal(world.devnet.account(reward(own.stake())).registered, false);
  });
});
