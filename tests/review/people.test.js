// Whom an account has paid, as the history on a devnet shows it to the extension and to the package.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, to } from "../everyday/wallet.js";
import { loupe, walletWith } from "../package/built.js";
import { HeadlessWallet, SERVICES } from "../support/headless.js";
import { base, bech32Of, strangerKey } from "../support/keys.js";
import { imitation } from "./imitation.js";

const newAddress = () => base(strangerKey(), strangerKey());

function providerOf(devnet, service) {
  return service === "koios"
    ? new loupe.KoiosProvider(devnet.koiosUrl)
    : new loupe.BlockfrostProvider(devnet.blockfrostUrl);
}

/** The same phrase, on another device. */
const elsewhere = (devnet, service) =>
  walletWith({ fetcher: providerOf(devnet, service), submitter: providerOf(devnet, service) });

const build = (wallet, address) =>
  wallet
    .newTx()
    .payTo(address, 5n * ADA)
    .complete();
const pay = async (wallet, address) => wallet.submitTx(await wallet.signTxReturnFullTx(await build(wallet, address)));

async function reviewOfSending(wallet, recipient) {
  const id = await wallet.screen("prepare", { intent: sending([recipient]) });
  return wallet.screen("review", { id });
}

/** The address that the review's warning says is imitated, if there is such a warning. */
function imitatedIn({ transactions: [{ warnings }] }) {
  const original = warnings.find(({ code }) => code === "lookalike-address")?.addresses[1];
  return original?.address ?? original;
}

/** A friend and an imitation of the friend's address, in bech32. */
function friendAndFake() {
  const friend = newAddress();
  return [friend, imitation(friend, 30)].map((address) => bech32Of(address));
}

for (const service of SERVICES) {
  test(`after a restore, a look-alike is caught by a site's prompt and by the package, on ${service}`, async (t) => {
    const { devnet, wallet, site } = await startFunded(t, { service });
    const [friend, fake] = friendAndFake();
    await pay(await elsewhere(devnet, service), friend);
    for (let block = 0; block < 30; block++) devnet.mintBlock();

    const restored = await elsewhere(devnet, service);
    const tx = await build(restored, fake);
    assert.equal(imitatedIn(await restored.reviewTxs([tx])), friend);

    wallet.forgetChain();
    await site.approve("signTx", tx);
    assert.equal(imitatedIn(site.review), friend);
    // That signature was never sent, so it has earned the imitation no trust, and casts no doubt on the friend.
    assert.equal(imitatedIn(await reviewOfSending(wallet, to(fake, "5"))), friend);
    assert.equal(imitatedIn(await reviewOfSending(wallet, to(friend, "5"))), undefined);
  });

  test(`what was read ahead outlives a stop, and a payment from elsewhere is added, on ${service}`, async (t) => {
    const { devnet, wallet } = await startFunded(t, { service });
    const other = await elsewhere(devnet, service);
    const [[first, firstFake], [second, secondFake]] = [friendAndFake(), friendAndFake()];
    await pay(other, first);
    await wallet.screen("home", { now: true });
    while (!(await wallet.screen("readPastPayees")));

    wallet.restartBackground();
    const asked = wallet.requests.length;
    assert.equal(await wallet.screen("readPastPayees"), true);
    assert.deepEqual(wallet.requests.slice(asked), []);
    const id = await wallet.screen("prepare", { intent: sending([to(firstFake, "5")]) });
    assert.equal(imitatedIn(await wallet.screen("preview", { id })), first);

    await pay(other, second);
    assert.equal(imitatedIn(await reviewOfSending(wallet, to(secondFake, "5"))), second);
  });
}

test("a stranger's dust makes nobody in its transaction a payee", async (t) => {
  const { devnet, wallet } = await startFunded(t);
  const [friend, fake] = friendAndFake();
  await carryOut(wallet, sending([to(friend, "5")]));

  const provider = providerOf(devnet, "koios");
  const mnemonic = `${"zoo ".repeat(11)}wrong`;
  const thief = await loupe.Wallet.fromMnemonic({ mnemonic, networkId: 0, fetcher: provider, submitter: provider });
  devnet.fund(await thief.getChangeAddressBech32(), { lovelace: 50n * ADA });
  const dust = await thief
    .newTx()
    .payTo(OWN, 2n * ADA)
    .payTo(fake, 2n * ADA)
    .complete();
  await thief.submitTx(await thief.signTxReturnFullTx(dust));

  wallet.forgetChain();
  assert.equal(imitatedIn(await reviewOfSending(wallet, to(fake, "5"))), friend);
});

test("an imitation of a contact, or of another account's unused address, is caught", async (t) => {
  const { wallet } = await startFunded(t);
  const { account, network } = (await wallet.screen("status")).wallet;
  await wallet.screen("saveContact", { name: "Corner café", address: OTHER });
  const { accounts } = (await wallet.screen("addAccount")).wallet;
  await wallet.screen("view", { account: accounts[1].id, network });
  const { fresh } = await wallet.screen("receive");
  await wallet.screen("view", { account, network });

  wallet.restartBackground();
  for (const original of [OTHER, fresh]) {
    const fake = bech32Of(imitation(original, 30));
    assert.equal(imitatedIn(await reviewOfSending(wallet, to(fake, "5"))), original);
  }
});

/** What a review calls the party at an address, wherever in the review that is. */
function partyIn(shown, address) {
  if (typeof shown !== "object" || shown === null) return undefined;
  if (shown.address === address && "note" in shown) return [shown.kind, shown.name];
  return Object.values(shown)
    .map((part) => partyIn(part, address))
    .find(Boolean);
}

test("an address is never paid until a payment to it is sent, and stays paid after a restore", async (t) => {
  const { wallet } = await startFunded(t);
  const party = async () => partyIn(await reviewOfSending(wallet, to(OTHER, "5")), OTHER);
  assert.deepEqual(await party(), ["neverPaid", null]);
  await carryOut(wallet, sending([to(OTHER, "5")]));
  assert.deepEqual(await party(), ["paidBefore", null]);

  const restored = new HeadlessWallet({ ...structuredClone(wallet.storage), cache: new Map() });
  for (const key of restored.storage.local.keys())
    if (/^(payees|journal):/.test(key)) restored.storage.local.delete(key);
  assert.deepEqual(partyIn(await reviewOfSending(restored, to(OTHER, "5")), OTHER), ["paidBefore", null]);
});

test("never is not said while the history cannot be read, and the review still ends", async (t) => {
  const { wallet } = await startFunded(t);
  const { fetch } = wallet;
  await wallet.screen("home", { now: true });
  const isHistory = (url) => url.includes("/credential_txs?block_height=lte.");
  wallet.fetch = (url, options) => (isHistory(url) ? new Response("", { status: 400 }) : fetch(url, options));
  assert.deepEqual(partyIn(await reviewOfSending(wallet, to(OTHER, "5")), OTHER), ["notPaidLately", null]);
  wallet.fetch = fetch;
  assert.deepEqual(partyIn(await reviewOfSending(wallet, to(OTHER, "5")), OTHER), ["neverPaid", null]);
});

test("a typed handle outlives a stop, and does not name a site's payment to the same address", async (t) => {
  const { devnet, wallet, site } = await startFunded(t);
  devnet.giveHandle("shop", OTHER);
  const { address } = await wallet.screen("readPayee", { text: "$Shop" });
  const id = await wallet.screen("prepare", { intent: sending([{ ...to(address, "5"), typed: "$Shop" }]) });
  wallet.restartBackground();
  assert.deepEqual(partyIn(await wallet.screen("review", { id }), OTHER), ["handle", "$shop"]);

  await site.approve("signTx", await build(await elsewhere(devnet, "koios"), OTHER));
  assert.deepEqual(partyIn(site.review, OTHER), ["neverPaid", null]);
});

test("everything may go to another of my accounts with no danger", async (t) => {
  const { wallet } = await startFunded(t);
  const { account, network } = (await wallet.screen("status")).wallet;
  const savings = (await wallet.screen("addAccount")).wallet.accounts[1].id;
  await wallet.screen("rename", { id: savings, name: "Savings" });
  await wallet.screen("view", { account: savings, network });
  const { fresh } = await wallet.screen("receive");
  await wallet.screen("view", { account, network });

  const review = await reviewOfSending(wallet, to(fresh, "max"));
  assert.deepEqual([partyIn(review, fresh), review.transactions[0].warnings], [["otherAccount", "Savings"], []]);
});
