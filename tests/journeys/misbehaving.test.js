import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { afterEach, before, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { textAt, until } from "../../scripts/lib/browser-page.ts";
import * as prompts from "../../scripts/lib/browser-prompts.ts";
import { unlock } from "../../scripts/lib/browser-wallet.ts";
import { extensionFolder } from "../../scripts/lib/extension.ts";
import { ADA, inEachBrowser, PASSWORD } from "../support/journey.js";
import { own } from "../support/keys.js";
import { accountOf, FEE, payment, textSignedBy } from "../support/payments.js";
import { answered, call, codeOf, hexOf } from "../support/site.js";
import { assertSignedBy } from "../support/transactions.js";
import * as rogue from "./misbehaving-page.js";

const { approve, approveNext, closeWindow, decline, nextPrompt, openPrompts, readReview } = prompts;
const { heardBy, MISBEHAVING, rawCall, send, sessionOf } = rogue;

const address = own.address();
const WAITING_PROMPTS = 8;
const SESSION_STORAGE_BYTES = 10 * 2 ** 20;
const originOf = (page) => new URL(page.url()).origin;
const endingOf = (reply) => reply.error?.code ?? reply.ok;

inEachBrowser("A page that misbehaves", (world) => {
  const opened = [];
  let bystander, small, large;

  async function visit(pages) {
    opened.push(await world.browser.open(await world.site({ "/": MISBEHAVING, ...pages })));
    return opened.at(-1);
  }
  async function connect(pages) {
    const page = await visit(pages);
    await answered(call(page, "enable", { extensions: [{ cip: 104 }] }), approveNext(world.browser));
    return page;
  }
  const stored = (area) => world.wallet.evaluate((area) => chrome.storage[area].get(null), area);

  /** Another site gets a message signed. Gives how many prompts the user had to close to reach that one. */
  async function bystanderSigns() {
    assert.equal(await call(bystander, "getChangeAddress"), address);
    let closed = 0;
    async function reachAndApprove() {
      for (; ; closed++) {
        const prompt = await nextPrompt(world.browser);
        if ((await textAt(prompt, '//body[.//*[@id="approve"]]')).includes(originOf(bystander))) return approve(prompt);
        await closeWindow(prompt);
      }
    }
    const signature = await answered(call(bystander, "signData", address, hexOf("still here")), reachAndApprove());
    assert.equal(textSignedBy(accountOf(0).payment, signature), "still here");
    return closed;
  }

  before(async () => {
    world.devnet.fund(address, { lovelace: 100n * ADA });
    await connect();
    bystander = opened.pop();
    const [utxo] = await call(bystander, "getUtxos");
    [small, large] = [payment(utxo, 2n * ADA), payment(utxo, 40n * ADA)];
  });
  afterEach(() => Promise.all(opened.splice(0).map((page) => page.isClosed() || page.close())));

  test("claiming another origin, or its session, gains nothing", async () => {
    const [page, origin, session] = [await visit(), originOf(bystander), await sessionOf(bystander)];
    const claims = { origin, url: origin, topOrigin: origin, sender: { origin }, site: { origin } };
    const calls = [["isEnabled"], ["connection"], ["getUtxos"], ["signTx", [small.cbor]], ["submitTx", [small.cbor]]];
    const endings = await page.evaluate(
      async (calls, claims) => {
        window.origin = claims.origin;
        document.head.append(Object.assign(document.createElement("base"), { href: claims.origin }));
        const forge = (data) => dispatchEvent(new MessageEvent("message", { data, source: window, ...claims }));
        const sendAll = (post) => Promise.all(calls.map((call) => window.send({ ...call, ...claims }, claims, post)));
        return [await sendAll(), await sendAll(forge)];
      },
      calls.map(([method, args]) => rawCall(method, args, session)),
      claims,
    );
    for (const replies of endings) assert.deepEqual(replies.map(endingOf), [false, null, -3, -3, -3]);

    // It frames the connected site, and posts a call into that.
    await page.evaluate(
      async (src, call) => {
        (await window.addFrame({ src })).contentWindow.postMessage({ loupe: "call", number: 7, call }, "*");
      },
      origin,
      rawCall("signTx", [small.cbor], session),
    );
    const framed = page.mainFrame().childFrames()[0];
    await until("the call to arrive", async () => (await heardBy(framed)).includes("signTx"));

    const [, shown] = await Promise.all([send(page, { ...rawCall("enable"), ...claims }), approveNext(world.browser)]);
    assert.ok(shown.includes(originOf(page)) && !shown.includes(origin), shown);
    assert.equal(endingOf(await send(page, rawCall("getUtxos", [], session))), -3);
    assert.equal(await bystanderSigns(), 0);
  });

  test("the wallet's own messages and junk do nothing, even with the open prompt's id", async () => {
    const page = await connect();
    const session = await sessionOf(page);
    const signing = codeOf(page, "signTx", small.cbor);
    const prompt = await nextPrompt(world.browser);
    await readReview(prompt);
    const id = await prompt.evaluate(() => new URLSearchParams(location.search).get("id"));
    const { profile } = await stored("local");
    const messages = [
      ...["status", "lock", "newPhrase", "home"].map((type) => ({ type })),
      { type: "answer", id, approve: true },
      { type: "backup", password: PASSWORD },
      { type: "changePassword", current: PASSWORD, next: `${PASSWORD}!` },
      { type: "revokeSite", origin: originOf(bystander) },
    ].map((request) => ({ from: "screen", request, ...request }));

    assert.deepEqual(await page.evaluate(() => [typeof window.chrome?.runtime, typeof window.browser?.runtime]), [
      "undefined",
      "undefined",
    ]);
    await rogue.postEverywhere(page, [...messages, { from: "background", event: "grantsChanged" }]);
    const junk = [7, "call", [], {}, { method: 7, args: "[]" }, { method: "signTx", args: [small.cbor] }];
    for (const each of [
      ...messages.flatMap((each) => [each, { ...each, ...rawCall(each.type, [each.request], session) }]),
      ...["", "__proto__", "constructor", "\0"].map((method) => rawCall(method, [], session)),
      ...["{", "null", "[".repeat(100_000)].map((args) => ({ method: "signTx", args, session })),
      ...junk,
    ])
      assert.equal(endingOf(await send(page, each, messages[4])), -1, JSON.stringify(each).slice(0, 200));
    await page.evaluate(() => {
      const loop = {};
      loop.method = loop;
      for (const call of [null, undefined, loop, { method: 1n }, { method: "\ud800", args: new Blob([]) }])
        window.postMessage({ loupe: "call", number: -1, call }, "*");
    });

    assert.equal(await call(page, "isEnabled"), true);
    assert.equal(await answered(signing, decline(prompt)), 2);
    assert.equal((await stored("local")).profile, profile);
    assert.equal(await bystanderSigns(), 0);
  });

  test("a reply that it forges to itself connects nothing", async () => {
    const page = await visit();
    await page.evaluate(
      async (session) => {
        const enabling = window.cardano.loupe.enable();
        window.postMessage({ loupe: "reply", number: 1, reply: { ok: { session, extensions: [] } } }, "*");
        window.api = await enabling;
      },
      await sessionOf(bystander),
    );
    assert.equal(await codeOf(page, "getUtxos"), -3);
    await decline(await nextPrompt(world.browser));
    assert.equal(await call(page, "isEnabled"), false);
  });

  test("what is signed is what was shown, however the page changes it", async () => {
    const page = await connect();
    const session = await sessionOf(page);
    const sameCall = { id: "the same", number: 77 };
    await page.evaluate(
      (small, large) => {
        const batch = [{ cbor: small }];
        let reads = 0;
        window.results = [
          window.api.signTxs(batch),
          window.api.signTxs([
            Object.defineProperty({}, "cbor", { enumerable: true, get: () => (reads++ ? large : small) }),
          ]),
        ];
        window.swap = () => batch.push(Object.assign(batch[0], { cbor: large }));
      },
      small.cbor,
      large.cbor,
    );
    const post = (tx) =>
      page.evaluate((call) => void window.send(call, call), { ...rawCall("signTx", [tx.cbor], session), ...sameCall });
    await post(small);
    for (const change of [() => page.evaluate(() => window.swap()), () => undefined, () => post(large)]) {
      const prompt = await nextPrompt(world.browser);
      await readReview(prompt);
      await change();
      await call(page, "getNetworkId");
      assert.deepEqual((await readReview(prompt)).net, { lovelace: -2n * ADA - FEE });
      await approve(prompt);
    }
    const other = await nextPrompt(world.browser);
    assert.deepEqual((await readReview(other)).net, { lovelace: -40n * ADA - FEE });
    await decline(other);

    const replies = await until("both replies", async () => {
      const found = JSON.parse(await heardBy(page)).filter(({ number, reply }) => reply && number === sameCall.number);
      return found.length === 2 && found.map(({ reply }) => endingOf(reply));
    });
    const sets = [...(await page.evaluate(() => Promise.all(window.results))).flat(), replies[0]];
    assert.deepEqual([sets.length, replies[1]], [3, 2]);
    for (const set of sets) assertSignedBy(set, small, [own.external()]);
  });

  test("going to another origin takes neither a connection nor a signature along", async () => {
    const elsewhere = await world.site({ "/": MISBEHAVING });
    const page = await visit();
    const origin = originOf(page);
    for (const [method, args] of [["enable"], ["signTx", [small.cbor]]]) {
      const request = rawCall(method, args, args && (await sessionOf(page)));
      await page.evaluate((call) => void window.send(call), request);
      await nextPrompt(world.browser);
      await page.goto(elsewhere);
      await until("the prompt to close", async () => (await openPrompts(world.browser)).length === 0);
      assert.equal(await call(page, "isEnabled"), false);
      assert.deepEqual(
        JSON.parse(await heardBy(page)).flatMap(({ reply }) => reply ?? []),
        [{ ok: false }],
      );
      await page.goto(origin);
      if (!args) await answered(call(page, "enable"), approveNext(world.browser));
    }
  });

  test("a frame with no origin is refused, and one that inherits an origin has only that", async () => {
    const page = await connect();
    const stranger = await visit();
    const session = await sessionOf(page);
    const reads = [rawCall("isEnabled"), rawCall("getUtxos", [], session), rawCall("signTx", [small.cbor], session)];
    const reportOf = (top, kind, sandbox, calls) =>
      top.evaluate(rogue.reportFromFrame, kind, sandbox, rogue.reportingFrame(calls));
    for (const [top, kind, sandbox, calls] of [
      ...["srcdoc", "data", "blob"].map((kind) => [page, kind, true, [...reads, rawCall("enable")]]),
      [page, "data", false, [...reads, rawCall("enable")]],
      ...["srcdoc", "blob"].map((kind) => [stranger, kind, false, reads]),
    ]) {
      const report = await reportOf(top, kind, sandbox, calls);
      if (report !== "not served")
        assert.deepEqual(report.map(endingOf), [false, -3, -3, -3].slice(0, calls.length), `${kind} ${sandbox}`);
    }
    assert.deepEqual(await reportOf(page, "srcdoc", false, [rawCall("isEnabled")]), [{ ok: true }]);
    assert.deepEqual(await openPrompts(world.browser), []);
  });

  test("a connected site's sandboxed document is not that site", async () => {
    const headers = { "content-security-policy": "sandbox allow-scripts" };
    const page = await connect({ "/upload": { body: MISBEHAVING, headers } });
    const session = await sessionOf(page);
    await page.goto(`${originOf(page)}/upload`);
    if (await page.evaluate(() => "cardano" in window))
      assert.equal(endingOf(await send(page, rawCall("getUtxos", [], session))), -3);
  });

  test("it can neither fetch nor frame any of the extension's files", async () => {
    const page = await visit();
    const files = readdirSync(extensionFolder(world.browser.name), { recursive: true }).filter((name) =>
      /\./.test(name),
    );
    const urls = files.map((file) => world.browser.urlOf(`${file}?framed`));
    assert.deepEqual(
      await rogue.tryToLoad(page, [page.url(), ...urls]),
      ["fetch", "fetch", "script"].map((way) => `${way} ${page.url()}`),
    );
    const running = await world.wallet.evaluate(async () => JSON.stringify(await chrome.runtime.getContexts({})));
    assert.ok(running.includes("wallet.html") && !running.includes("?framed"), running);
  });

  test("thousands of reads are all answered, and another site signs meanwhile", async () => {
    const page = await connect();
    const reading = page.evaluate(() => window.flood(2000, (n) => window.api[n % 2 ? "getBalance" : "getUtxos"]()));
    assert.deepEqual(await Promise.all([reading, bystanderSigns()]), [{ ok: 2000 }, 0]);
  });

  test("thousands of calls to enable cost the user one prompt", async () => {
    const page = await visit();
    await page.evaluate(() => void (window.ended = window.flood(2000, () => window.cardano.loupe.enable())));
    await call(page, "isEnabled");
    assert.equal(await bystanderSigns(), 1);
    assert.deepEqual(await page.evaluate(() => window.ended), { "-3": 2000 });
  });

  test("thousands of calls to signTx cost the user eight prompts, and none is signed", async () => {
    const page = await connect();
    await page.evaluate((tx) => void (window.ended = window.flood(2000, () => window.api.signTx(tx))), small.cbor);
    const refusals = () => page.evaluate(() => window.heard.filter(({ reply }) => reply?.error).length);
    await until("the rest to be refused", async () => (await refusals()) === 2000 - WAITING_PROMPTS);
    assert.ok((await bystanderSigns()) <= WAITING_PROMPTS);
    for (let open; ([open] = await openPrompts(world.browser)).length > 0;) await closeWindow(open);
    assert.deepEqual(await page.evaluate(() => window.ended), { "-1": 2000 - WAITING_PROMPTS, 2: WAITING_PROMPTS });
  });

  test("huge arguments are refused as invalid, in few words", async () => {
    const page = await connect();
    const errors = await page.evaluate(
      async (session) => {
        const huge = (megabytes) => "00".repeat(megabytes * 500_000);
        const raw = async (call) => (await window.send({ method: "getUtxos", args: "[]", session, ...call })).error;
        const signing = (megabytes) => window.api.signTx(huge(megabytes)).catch((error) => error);
        // The last is more than Chrome lets one message hold.
        return [
          await raw({ method: huge(4) }),
          await raw({ session: huge(4) }),
          await signing(4),
          await signing(68),
        ].map(({ code, info }) => [code, info.length < 1000]);
      },
      await sessionOf(page),
    );
    assert.deepEqual(
      errors,
      [-1, -3, -1, -1].map((code) => [code, true]),
    );
    assert.equal(await bystanderSigns(), 0);
  });

  test("requests sized to fill the wallet's session storage hold up no other site", async () => {
    const page = await connect();
    for (let sent = 0; sent < WAITING_PROMPTS; sent++) {
      const used = await world.wallet.evaluate(() => chrome.storage.session.getBytesInUse(null));
      const bytes = Math.min(1_000_000, (SESSION_STORAGE_BYTES - used - 1000) >> 1);
      if (bytes < 0) break;
      await page.evaluate(
        (to, bytes) => void window.api.signData(to, "61".repeat(bytes)).catch(() => 0),
        address,
        bytes,
      );
      // A site's requests to sign are taken in order, and this one is refused without a prompt.
      await codeOf(page, "signData", `60${"5a".repeat(28)}`, "00");
    }
    assert.ok((await bystanderSigns()) <= WAITING_PROMPTS);
  });

  /** Each frame has an origin of its own, as subdomains have, and asks to connect twice. */
  async function askFromFrames(count) {
    const page = await visit();
    const asking = `${MISBEHAVING}<script>window.flood(2, () => cardano.loupe.enable())</script>`;
    for (let index = 0; index < count; index++)
      await page.evaluate((src) => window.addFrame({ src }).then(() => 0), await world.site({ "/": asking }));
    for (const frame of page.frames()) await call(frame, "isEnabled");
    return page;
  }

  test("many frames that ask to connect cost the user no more prompts than one site can", async () => {
    await askFromFrames(WAITING_PROMPTS + 4);
    const closed = await bystanderSigns();
    assert.ok(closed > 0 && closed <= WAITING_PROMPTS, `${closed} prompts came first`);
  });

  test("closing the tab ends its frames' prompts", async () => {
    await (await askFromFrames(4)).close();
    await until("the prompt to close", async () => (await openPrompts(world.browser)).length === 0);
    assert.equal(await bystanderSigns(), 0);
  });

  test("no secret is in any page's DOM, console or messages", async () => {
    const page = await connect();
    const seen = [];
    const listen = (each) =>
      each.on("console", (line) => seen.push(line.text())).on("pageerror", (error) => seen.push(error.stack));
    [page, world.wallet].forEach(listen);
    await world.wallet.evaluate(() => chrome.runtime.sendMessage({ from: "screen", request: { type: "lock" } }));
    const ids = [];
    for (const request of [["signTx", small.cbor], ["signData", address, "00"], ["cip104.getAccountPub"]]) {
      const asking = call(page, ...request);
      const prompt = listen(await nextPrompt(world.browser));
      if (ids.length === 0) await unlock(prompt, PASSWORD);
      await textAt(prompt, '//*[@id="approve"]');
      ids.push(await prompt.evaluate(() => new URLSearchParams(location.search).get("id")));
      seen.push(await prompt.content());
      await answered(asking, approve(prompt));
    }
    await codeOf(page, "signTx", "00");
    const toSites = [await heardBy(page), await heardBy(bystander), await page.content()].join();
    const everything = [toSites, await world.wallet.content(), ...seen].join();

    const root = CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.alloc(16), Buffer.alloc(0));
    const account = [1852, 1815, 0].reduce((parent, step) => parent.derive(2 ** 31 + step), root);
    const keys = [root, account, own.external().secret, own.stake().secret, own.drep().secret];
    const vaultKey = JSON.parse((await stored("session")).unlocked).key;
    assert.ok(vaultKey.length >= 32 && toSites.includes(own.external().publicKey));
    const secrets = ["abandon", PASSWORD, vaultKey, ...keys.flatMap((key) => [key.to_hex(), key.to_bech32()])];
    for (const [index, secret] of [...secrets, hexOf("abandon"), hexOf(PASSWORD)].entries())
      assert.ok(!everything.includes(secret.slice(0, 40)), `secret ${index}`);
    for (const id of ids) assert.ok(!toSites.includes(id), "a prompt's id");
  });
});
