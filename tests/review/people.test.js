// Whom an account has paid, as the history on a devnet shows it to the extension and to the package.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ADA, carryOut, OTHER, OWN, sending, startFunded, to } from "../everyday/wallet.js";
import { loupe, walletWith } from "../package/built.js";
import { SERVICES } from "../support/headless.js";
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
