// Connecting and signing, with the background stopped, or the browser failing, at each call that they make.
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import { assertSignedBy, fund, spend } from "../support/transactions.js";
import { textSignedBy } from "../support/payments.js";
import { assertUsable, failuresIn, FaultyWallet, stopsIn, tryEach, watch } from "./stops-rig.js";

const { devnet, wallet: first, site } = await startWallet({ after });
const tx = spend(fund(devnet), { pay: 2_000_000n });
await site.call("getBalance");
const { storage } = first;
const message = ["signData", own.address(), Buffer.from("hello").toString("hex")];
const messageSignature = (await new FaultyWallet(storage).siteLike(site).approve(...message)).signature.slice(-128);
const NEWCOMER = { origin: "https://new.example" };
const grantOf = (wallet, { origin }) =>
  JSON.parse(wallet.storage.local.get("profile")).grants.find((grant) => grant.origin === origin);

/** `tookEffect` looks in storage for what only a yes may bring about. */
const REQUESTS = {
  connecting: {
    from: NEWCOMER,
    call: ["enable"],
    declined: -3,
    check: ({ addresses }) => assert.deepEqual(addresses, [own.address()]),
    tookEffect: (wallet) => grantOf(wallet, NEWCOMER) !== undefined,
    isGrant: true,
  },
  "sharing the account's key": {
    call: ["cip104.getAccountPub"],
    declined: -3,
    check: (key) => assert.ok(key.endsWith(own.publicKey)),
    tookEffect: (wallet) => grantOf(wallet, site).sharesAccountKey,
    isGrant: true,
  },
  "signing a transaction": {
    call: ["signTx", tx.cbor],
    declined: 2,
    check: (set) => assertSignedBy(set, tx, [own.external()]),
    tookEffect: (wallet) =>
      wallet.storedText().includes(own.external().secret.sign(Buffer.from(tx.id, "hex")).to_hex()),
  },
  "signing a message": {
    call: message,
    declined: 3,
    check: (result) => assert.equal(textSignedBy(own.external().secret.to_public(), result), "hello"),
    tookEffect: (wallet) => wallet.storedText().includes(messageSignature),
  },
};

async function read(prompt) {
  if ((await prompt.view()).subject.kind === "transactions") await prompt.review();
}

/** Acts on each window for as long as the page waits: twice as `answer` says, and then by closing it. */
async function answerAsUser(wallet, call, answer, { tookEffect }) {
  let saidYes = false;
  for (const act of [answer, answer, "close"]) {
    await wallet.quiet();
    if (call.outcome) break;
    assert.notEqual(wallet.windows.size, 0, "the page waits, and there is no window");
    const prompt = wallet.promptIn([...wallet.windows.keys()][0]);
    const isShown = act !== "close" && "ok" in (await wallet.outcomeOf(read(prompt)));
    assert.ok(saidYes || !tookEffect(wallet), "it took effect before the yes");
    if (act === "close") prompt.close();
    else if (act === "no" || isShown) await wallet.outcomeOf(prompt.answer(act === "yes"));
    saidYes ||= act === "yes" && isShown;
  }
  await wallet.quiet();
  assert.ok(call.outcome, "the page's promise never settled");
  return saidYes;
}

async function attempt(request, answer, fault) {
  const { from = site, declined, check, tookEffect, isGrant } = request;
  const wallet = new FaultyWallet(storage, fault);
  const deliver = wallet.siteLike(from).prepare(...request.call);
  const call = watch(deliver());
  const saidYes = await answerAsUser(wallet, call, answer, request);
  const [calls, { ok, error }] = [wallet.mend(), call.outcome];

  assert.ok(wallet.mostWindows <= 1, "a second window opened");
  assert.equal(wallet.windows.size, 0, "the page has its answer, and the window stays");
  assert.ok(saidYes || (error && !tookEffect(wallet)), "it took effect with no yes");
  if (!error) check(ok);
  // A failing browser may end in InternalError, or in a yes that is refused until the user gives up.
  const allowed = fault?.fails
    ? [answer === "yes" ? undefined : declined, declined, -2]
    : [saidYes ? undefined : declined];
  assert.ok(allowed.includes(error?.code), `the page got ${JSON.stringify(call.outcome)}`);
  if (isGrant && (!error || error.code === declined))
    assert.equal(tookEffect(wallet), !error, "the grant is not as told");

  // The answer may be lost on its way to the page, so that a new background gets the call again.
  wallet.stop();
  if (!fault?.fails) {
    assert.deepEqual(await wallet.outcomeOf(deliver()), call.outcome, "a second delivery got another answer");
  }
  for (const { args } of calls.filter(({ name }) => name === "openPrompt" && error && !fault?.isLasting)) {
    await wallet.outcomeOf(wallet.screen("answer", { id: args[0], approve: true }));
    assert.ok(error.code !== declined || !tookEffect(wallet), "a yes was taken after the no");
  }
  await assertUsable(wallet, site);
  return calls;
}

for (const [what, request] of Object.entries(REQUESTS)) {
  describe(what, () => {
    for (const answer of ["yes", "no", "close"]) {
      // Up to the answer, the three take the same course, so that part is tried once.
      const from = (faultsIn) => (calls) => {
        const opened = answer === "yes" ? 0 : calls.findIndex(({ name }) => name === "openPrompt");
        return faultsIn(calls).filter(({ at }) => at >= opened);
      };
      const run = (fault) => attempt(request, answer, fault);
      test(`${answer}: stopped at each call`, (t) => tryEach(t, from(stopsIn), run));
      test(`${answer}: the browser fails at each call`, (t) => tryEach(t, from(failuresIn), run));
    }
  });
}
