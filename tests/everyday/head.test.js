// A Hydra head as a network of the extension, against the devnet's stand-in.
import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { WebSocket } from "ws";
import { HeadlessWallet, PASSWORD, startWallet } from "../support/headless.js";
import { checkAgainstSpec } from "../support/hydra-spec.js";
import { own } from "../support/keys.js";
import { assertSignedBy, balanceOf, fund, hexOf, raw, readUtxo, SHOP, signed, spend } from "../support/transactions.js";
import { ADA, carryOut, OTHER, OWN, sending, to, unitOf } from "./wallet.js";

const GOLD = unitOf("gold");
const DAY = 86_400;
const depositing = (ada, tokens = []) => ({ kind: "deposit", ada, tokens });
const leaving = (ada, tokens = []) => ({ kind: "leaveHead", ada, tokens });
const gold = (quantity) => [{ unit: GOLD, quantity, decimals: 0 }];
const lovelaceOf = (ada) => BigInt(Math.round(Number(ada.replaceAll(",", "")) * 1e6));
const submissionsTo = ({ requests }) => requests.filter(({ path }) => /submit|transaction|decommit/.test(path));

/** A wallet with 500 ADA and some gold on a devnet, and a head of that devnet in view. `site` is on the parent. */
async function startInHead(t, { version = "2.3.0", open = true, service, ...options } = {}) {
  const { devnet, wallet, site } = await startWallet(t, { service });
  devnet.fund(OWN, { lovelace: 500n * ADA, [GOLD]: 90n });
  const head = await devnet.startHead({ version, ...options });
  t.after(() => head.close());
  if (open) head.open();
  const { account, network: parent } = (await wallet.screen("status")).wallet;
  const { network: id } = (await wallet.screen("addHead", { name: "Café", url: head.url, parent })).wallet;
  return { devnet, head, wallet, site, account, parent, id };
}

/** As `startInHead`, with a `coin` of 100 ADA in the head and a `dApp` connected there. */
async function startWithCoin(t, options) {
  const started = await startInHead(t, options);
  started.head.fund(OWN, { lovelace: 100n * ADA });
  const dApp = await started.wallet.connect("https://head.example");
  const [coin] = (await dApp.call("getUtxos")).map(readUtxo);
  return { ...started, dApp, coin };
}

for (const version of ["2.3.0", "1.2.0"]) {
  for (const zeroFees of [true, false]) {
    test(`funds go in, are paid and come out, on ${version} ${zeroFees ? "without" : "with"} fees`, async (t) => {
      const service = zeroFees ? "koios" : "blockfrost";
      const { devnet, head, wallet } = await startInHead(t, { version, zeroFees, service });
      assert.equal((await wallet.screen("head")).status, "Open");
      assert.equal((await wallet.screen("parentHome")).ada, "500");

      const ids = await carryOut(wallet, depositing("100", gold("40")));
      assert.ok(ids.every((id) => devnet.isOnChain(id)));
      assert.deepEqual(head.balance(OWN), { lovelace: 100n * ADA, [GOLD]: 40n });
      assert.equal(devnet.balance(OWN)[GOLD], 50n);
      assert.equal((await wallet.screen("home")).ada, "100");

      const payment = sending([to(OTHER, "7")]);
      const fee = lovelaceOf((await wallet.screen("quote", { intent: payment })).fee);
      assert.equal(fee === 0n, zeroFees);
      await carryOut(wallet, payment);
      assert.equal(head.balance(OTHER).lovelace, 7n * ADA);
      assert.equal(head.balance(OWN).lovelace, 93n * ADA - fee);
      assert.deepEqual(devnet.utxos(OTHER), []);

      const [before, intent] = [devnet.balance(OWN).lovelace, leaving("30", gold("15"))];
      const fees = fee + lovelaceOf((await wallet.screen("quote", { intent })).fee);
      const { summary } = await wallet.screen("review", { id: await wallet.screen("prepare", { intent }) });
      const arrives = lovelaceOf(/([\d.]+) ADA/.exec(summary.headline)[1]);
      assert.equal(arrives === 30n * ADA, zeroFees);
      await carryOut(wallet, intent);
      assert.deepEqual(devnet.balance(OWN), { lovelace: before + arrives, [GOLD]: 65n });
      assert.deepEqual(head.balance(OWN), { lovelace: 93n * ADA - arrives - fees, [GOLD]: 25n });
      assert.equal(lovelaceOf((await wallet.screen("home")).ada), head.balance(OWN).lovelace);
      checkAgainstSpec(head);
    });

    test(`the most goes in and comes out, on ${version} ${zeroFees ? "without" : "with"} fees`, async (t) => {
      const { devnet, head, wallet } = await startInHead(t, { version, zeroFees });
      await carryOut(wallet, depositing("max", gold("max")));
      assert.deepEqual(devnet.utxos(OWN), []);
      assert.ok(head.balance(OWN).lovelace > 499n * ADA);
      await carryOut(wallet, leaving("max", gold("max")));
      assert.deepEqual(head.utxos(OWN), []);
      assert.equal(devnet.balance(OWN)[GOLD], 90n);
      assert.ok(devnet.balance(OWN).lovelace > 499n * ADA);
    });
  }

  test(`a deposit that expires is recovered, on ${version}`, async (t) => {
    const { devnet, head, wallet } = await startInHead(t, { version });
    head.holdDeposits();
    const id = (await carryOut(wallet, depositing("20"))).at(-1);
    const before = devnet.balance(OWN).lovelace;
    const [waiting] = (await wallet.screen("head")).deposits;
    assert.deepEqual([waiting.id, waiting.amounts[0].quantity, waiting.canRecover], [id, "20", false]);
    await assert.rejects(wallet.screen("recoverDeposit", { id }), { message: /deadline|yet/ });

    devnet.advanceTime(DAY);
    wallet.clock.advance(DAY * 1000);
    wallet.restartBrowser();
    await wallet.screen("unlock", { password: PASSWORD });
    assert.equal((await wallet.screen("head")).deposits[0].canRecover, true);
    await wallet.screen("recoverDeposit", { id });
    assert.equal(devnet.balance(OWN).lovelace, before + 20n * ADA);
    assert.deepEqual([(await wallet.screen("head")).deposits, head.utxos(OWN)], [[], []]);
  });
}

/** Begins a 1.x head, as its operator would. */
async function initialize(head) {
  const socket = new WebSocket(head.url.replace("http", "ws"));
  await once(socket, "open");
  socket.send(JSON.stringify({ tag: "Init" }));
  await new Promise((resolve) => socket.on("message", (text) => text.includes('"HeadIsInitializing"') && resolve()));
  socket.close();
}

test("the initial commit opens a head on 1.2.0", async (t) => {
  const { devnet, head, wallet } = await startInHead(t, { version: "1.2.0", open: false });
  await initialize(head);
  assert.equal((await wallet.screen("head")).status, "Initializing");
  await carryOut(wallet, depositing("100", gold("40")));
  assert.deepEqual(head.balance(OWN), { lovelace: 100n * ADA, [GOLD]: 40n });
  assert.ok(devnet.balance(OWN).lovelace > 399n * ADA);
  assert.deepEqual([(await wallet.screen("head")).status, (await wallet.screen("home")).ada], ["Open", "100"]);
});

/** Each changes the node's draft. `spare` is a coin of the user's that was not offered. */
const WRONG_DRAFTS = {
  "pays a stranger": (draft) => (draft.address = OTHER),
  "pays another script": (draft) => (draft.address = `70${"77".repeat(28)}`),
  "is for another head": (draft) => (draft.headId = "77".repeat(28)),
  "credits a stranger": (draft) => (draft.commits[0].address = OTHER),
  "credits less": ({ commits: [commit] }) => (commit.assets = { ...commit.assets, lovelace: 2n * ADA }),
  "credits no token": ({ commits: [commit] }) => (commit.assets = { lovelace: commit.assets.lovelace }),
  "credits nothing": (draft) => (draft.commits = []),
  "locks less": (draft) => (draft.assets = { ...draft.assets, lovelace: 5n * ADA }),
  "spends another coin": (draft, spare) => draft.inputs.push(spare.reference),
  "delegates the stake": (draft) => draft.fields.set(4, [[2, own.stake().credential, Buffer.alloc(28, 7)]]),
};
const WRONG_DEADLINES = { "cannot be recovered for ten years": (draft) => (draft.deadline += 3650 * DAY * 1000) };

/** The stand-in chooses the collateral after `alterDraft`, so this changes its reply. */
const pledging =
  (coin) =>
  async ({ path }, proceed) => {
    if (path !== "/commit") return undefined;
    const { cborHex, type, description } = (await proceed()).body;
    const [body, ...rest] = raw(cborHex).list;
    const fields = new Map(body.entries.map(([key, value]) => [Number(key.int), value])).set(13, [coin.input]);
    return { status: 200, body: { type, description, cborHex: hexOf([fields, ...rest]) } };
  };

for (const [version, open] of [
  ["2.3.0", true],
  ["1.2.0", true],
  ["1.2.0", false],
]) {
  test(`a wrong draft of ${open ? "a deposit" : "the initial commit"} is refused, on ${version}`, async (t) => {
    const { devnet, head, wallet } = await startInHead(t, { version, open });
    if (!open) await initialize(head);
    const spare = fund(devnet, own.address(own.external(1)), 3n * ADA);
    const intent = depositing("100", gold("40"));
    for (const [what, alter] of Object.entries({ ...WRONG_DRAFTS, ...(open && WRONG_DEADLINES) })) {
      await t.test(`one that ${what}`, async (t) => {
        t.after(head.alterDraft((draft) => void alter(draft, spare)));
        await assert.rejects(wallet.screen("prepare", { intent }), { message: /draft/ });
        assert.equal(head.requests.findLast(({ path }) => path === "/commit").status, 200);
      });
    }
    await t.test("one that pledges another coin as collateral", async (t) => {
      t.after(head.intercept(pledging(spare)));
      await assert.rejects(wallet.screen("prepare", { intent }), { message: new RegExp(`draft.*${spare.reference}`) });
    });
    assert.deepEqual([submissionsTo(devnet), submissionsTo(head)], [[], []]);
    await carryOut(wallet, intent);
    assert.equal(head.balance(OWN).lovelace, 100n * ADA);
  });
}

test("an amount below the minimum or above the balance is refused, and nothing is submitted", async (t) => {
  const { devnet, head, wallet } = await startWithCoin(t, { zeroFees: true });
  for (const moving of [depositing, leaving]) {
    await assert.rejects(carryOut(wallet, moving("0.1")), { message: /minimum|at least/ });
    await assert.rejects(carryOut(wallet, moving("900")), { message: /enough|lack|short|need/i });
  }
  assert.deepEqual([submissionsTo(devnet), submissionsTo(head)], [[], []]);
});

test("a token is described on the parent and in the head", async (t) => {
  const { devnet, head, wallet } = await startInHead(t);
  devnet.describeToken(GOLD, { name: "Gold", ticker: "GLD", decimals: 1 });
  head.fund(OWN, { lovelace: 5n * ADA, [GOLD]: 25n });
  for (const [request, onParent, expected] of [
    ["parentHome", true, "9"],
    ["home", false, "2.5"],
  ]) {
    await wallet.screen(request);
    const [{ ticker, quantity }] = await wallet.screen("describeTokens", { units: [GOLD], onParent });
    assert.deepEqual([ticker, quantity], ["GLD", expected]);
  }
});

test("nothing moves into a head that is not open", async (t) => {
  const { devnet, wallet } = await startInHead(t, { open: false });
  assert.deepEqual([(await wallet.screen("head")).status, (await wallet.screen("home")).ada], ["Idle", "0"]);
  await assert.rejects(carryOut(wallet, depositing("20")), { message: /open/i });
  assert.deepEqual(submissionsTo(devnet), []);
});

test("a move says what goes where, and outlives a restart before its yes", async (t) => {
  const { devnet, head, wallet } = await startInHead(t, { zeroFees: true });
  for (const [intent, inHead] of [
    [depositing("60"), 60n],
    [leaving("25"), 35n],
  ]) {
    const sent = () => submissionsTo(devnet).length + submissionsTo(head).length;
    const before = sent();
    const id = await wallet.screen("prepare", { intent });
    wallet.restartBackground();
    const { summary, warnings } = await wallet.screen("review", { id });
    assert.match(summary.headline, new RegExp(`^Move ${intent.ada} ADA (into|out of) the head “Café.*”$`));
    assert.deepEqual(
      warnings.filter(({ warning }) => warning.severity !== "info"),
      [],
    );
    assert.equal(sent(), before);
    wallet.restartBackground();
    const ids = await wallet.screen("answer", { id, approve: true });
    assert.deepEqual(await wallet.screen("answer", { id, approve: true }), ids);
    assert.equal(head.balance(OWN).lovelace, inHead * ADA);
  }
});

test("a dApp pays inside a head, where an unverified input is only a remark", async (t) => {
  const { head, dApp, site, coin } = await startWithCoin(t);
  assert.deepEqual(await balanceOf(dApp), { lovelace: 100n * ADA });
  assert.equal((await balanceOf(site)).lovelace, 500n * ADA);
  const tx = spend(coin, { pay: 5n * ADA });
  const witnesses = await dApp.approve("signTx", tx.cbor);
  assertSignedBy(witnesses, tx, [own.external()]);
  const [{ warnings }] = dApp.review.transactions;
  assert.equal(warnings.find(({ code }) => code === "unverified-input").severity, "info");
  assert.equal(await dApp.call("submitTx", signed(tx, witnesses).cbor), tx.id);
  assert.equal(head.balance(SHOP).lovelace, 5n * ADA);
});

/** Has the node claim that a coin of the parent is in the head. */
function claim(head, { reference, lovelace }) {
  const utxos = { [reference]: { address: OWN, value: { lovelace: Number(lovelace) } } };
  head.intercept(({ path }) => (path === "/snapshot/utxo" ? { status: 200, body: utxos } : undefined));
}

const PARENT_COINS = {
  "is unspent on the parent": ({ devnet }) => fund(devnet),
  async "a signed transaction would make on the parent"({ devnet, site }) {
    const tx = spend(fund(devnet));
    await site.approve("signTx", tx.cbor);
    return tx.change;
  },
  async "a pending transaction makes on the parent"({ devnet, site }) {
    const tx = spend(fund(devnet));
    devnet.holdBlocks();
    await site.call("submitTx", signed(tx, own.external()).cbor);
    return tx.change;
  },
  async "a pending transaction spends on the parent"({ devnet, site }) {
    const coin = fund(devnet);
    devnet.holdBlocks();
    await site.call("submitTx", signed(spend(coin), own.external()).cbor);
    return coin;
  },
};

for (const [what, makeCoin] of Object.entries(PARENT_COINS)) {
  for (const service of ["koios", "blockfrost"]) {
    test(`a head's transaction cannot spend an output that ${what}, on ${service}`, async (t) => {
      const started = await startInHead(t, { service });
      const { head, wallet } = started;
      const coin = await makeCoin(started);
      claim(head, coin);
      const dApp = await wallet.connect("https://head.example");
      const { cbor } = spend(coin, { pay: 5n * ADA });
      const prompts = wallet.promptsOpened;
      await assert.rejects(dApp.approve("signTx", cbor, true), { code: 1, info: /parent/ });
      await assert.rejects(dApp.approve("signTxs", [{ cbor, partialSign: true }]), { code: 1 });
      assert.equal(wallet.promptsOpened, prompts);
      await assert.rejects(carryOut(wallet, sending([to(OTHER, "5")])), { message: /parent/ });
      await assert.rejects(carryOut(wallet, leaving("5")), { message: /parent/ });
      assert.deepEqual(submissionsTo(head), []);
    });
  }
}

test("a head's transaction cannot put up the parent's coin as collateral", async (t) => {
  const { devnet, dApp, coin } = await startWithCoin(t);
  const tx = spend(coin, { fields: { 13: [fund(devnet).input] } });
  await assert.rejects(dApp.approve("signTx", tx.cbor, true), { code: 1, info: /parent/ });
});

test("nothing is signed in a head while its parent cannot be asked", async (t) => {
  const { devnet, head, wallet, dApp, coin } = await startWithCoin(t);
  const tx = spend(coin, { pay: 5n * ADA });
  const restore = devnet.intercept(() => 503);
  await assert.rejects(dApp.approve("signTx", tx.cbor), { code: -2 });
  await assert.rejects(carryOut(wallet, sending([to(OTHER, "5")])));
  assert.deepEqual(submissionsTo(head), []);
  restore();
  assertSignedBy(await dApp.approve("signTx", tx.cbor), tx, [own.external()]);
});

test("a page makes the node do nothing but answer reads and take a transaction", async (t) => {
  const { head, wallet, dApp, coin, id, parent } = await startWithCoin(t);
  const commands = head.commands.length;
  const tx = signed(spend(coin, { pay: 5n * ADA }), own.external());
  const screenRequests = [
    { type: "head" },
    { type: "recoverDeposit", id: tx.id },
    { type: "prepare", intent: depositing("20") },
    { type: "prepare", intent: leaving("20") },
    { type: "addHead", name: "Other", url: head.url, parent },
    { type: "removeHead", id },
  ];
  const sender = { origin: dApp.origin, url: `${dApp.origin}/`, tab: 1 };
  for (const request of screenRequests) {
    await assert.rejects(wallet.send({ from: "screen", request }, sender));
    await assert.rejects(dApp.call(request.type, request));
  }
  for (const tag of ["Init", "Close", "Contest", "Fanout", "Abort", "Decommit", "Recover"]) {
    await assert.rejects(dApp.call(tag.toLowerCase(), tx.cbor));
    await assert.rejects(dApp.call("submitTx", JSON.stringify({ tag })));
    await assert.rejects(dApp.call("submitTx", `${tx.cbor}","tag":"${tag}`));
  }
  for (const method of ["getUtxos", "getBalance", "getCollateral", "getUsedAddresses", "getRewardAddresses"]) {
    await dApp.call(method);
  }
  await dApp.call("submitTx", tx.cbor);

  const writes = head.requests.filter(({ method }) => method !== "GET");
  assert.deepEqual(
    writes.map(({ method, path }) => `${method} ${path}`),
    ["POST /transaction"],
  );
  assert.deepEqual(
    head.commands.slice(commands).filter(({ tag }) => tag !== "NewTx"),
    [],
  );
  assert.equal(head.status(), "Open");
});

test("no answer to a page tells where the node is", async (t) => {
  const { head, wallet, dApp, coin } = await startWithCoin(t);
  const { host, port } = new URL(head.url);
  const tx = spend(coin, { pay: 5n * ADA });
  const calls = [["getUtxos"], ["getBalance"], ["signTx", tx.cbor], ["submitTx", signed(tx, own.external()).cbor]];
  const faults = [
    () => head.intercept(() => 500),
    () => head.intercept(() => ({ status: 400, text: `${head.url} refuses` })),
    () => head.intercept(() => ({ status: 200, text: `<p>Welcome to ${host}</p>` })),
    () => head.close(),
  ];
  const place = new RegExp(`127\\.0\\.0\\.1|\\b${port}\\b`);
  assert.doesNotMatch(JSON.stringify(await dApp.call("connection")), place);
  for (const breakNode of faults) {
    await breakNode();
    for (const call of calls) {
      wallet.forgetChain();
      const error = await dApp.approve(...call).then(
        () => assert.fail(`${call[0]} succeeded`),
        (refusal) => refusal,
      );
      assert.equal(typeof error.code, "number");
      assert.doesNotMatch(JSON.stringify(error), place);
    }
  }
});

test("a site moved to the head is told of it, and removing the head disconnects it", async (t) => {
  const { wallet, site, account, parent, id } = await startInHead(t);
  const before = await site.call("connection");
  await wallet.screen("moveSite", { origin: site.origin, account, network: id });
  await assert.rejects(site.call("getBalance"), { code: -4 });
  const after = await site.call("connection");
  assert.equal(after.networkMagic, before.networkMagic);
  assert.notEqual(after.network, before.network);

  const { networks, network, sites } = (await wallet.screen("removeHead", { id })).wallet;
  assert.deepEqual([networks.length, network, sites], [1, parent, []]);
  await assert.rejects(wallet.screen("removeHead", { id: parent }));
});

test("a head needs a Hydra node, and a parent that is a chain", async (t) => {
  const { devnet, head, wallet, parent, id } = await startInHead(t);
  const wrong = [{ url: devnet.url }, { url: "" }, { url: "not a URL" }, { parent: id }, { parent: "none" }];
  for (const fields of wrong) {
    await assert.rejects(wallet.screen("addHead", { name: "Other", url: head.url, parent, ...fields }));
  }
  assert.equal((await wallet.screen("status")).wallet.networks.length, 2);
});

test("a backup keeps heads", async (t) => {
  const { head, wallet, account, parent, id } = await startWithCoin(t);
  const text = await wallet.screen("backup", { password: PASSWORD });
  const fresh = new HeadlessWallet();
  const { networks } = (await fresh.screen("restoreBackup", { text, password: PASSWORD })).wallet;
  const kept = networks.find((network) => network.id === id);
  assert.deepEqual([kept.name, kept.url, kept.parent], ["Café", head.url, parent]);
  await fresh.screen("view", { account, network: id });
  assert.equal((await fresh.screen("home")).ada, "100");
});
