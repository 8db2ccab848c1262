// A Hydra head has a journal and an Activity of its own.
import assert from "node:assert/strict";
import { on } from "node:events";
import { test } from "node:test";
import { WebSocket } from "ws";
import { carryOut, OTHER } from "../everyday/wallet.js";
import { startOn } from "../faults/backend/setting.js";
import { own } from "../support/keys.js";
import { ADA, spend } from "../support/transactions.js";
import { failing, rowOf, rowsOf, SEND, SUBMIT } from "./setting.js";

const MOVE_OUT = { kind: "leaveHead", ada: "20", tokens: [] };
const figuresOf = ({ status, leaves, arrives, isDoubtful }) => [
  status,
  leaves[0]?.quantity.slice(0, 3),
  arrives[0]?.quantity,
  isDoubtful,
];

/** As its operator would. */
async function close({ url }) {
  const socket = new WebSocket(url.replace("http", "ws"));
  for await (const [message] of on(socket, "message")) {
    const { tag } = JSON.parse(message);
    if (tag === "Greetings") socket.send(JSON.stringify({ tag: "Close" }));
    if (tag === "HeadIsClosed") return socket.close();
  }
}

async function timeOut({ server, wallet }) {
  server.holdSnapshots();
  const stop = server.intercept(async ({ path }, proceed) => (SUBMIT.test(path) ? (void proceed(), 504) : undefined));
  await assert.rejects(carryOut(wallet, SEND), { message: /may still arrive/ });
  stop();
  return (await rowsOf(wallet))[0].id;
}

test("Activity lists what came and what was sent, also after a restart with the node gone", async (t) => {
  const { server, wallet } = await startOn(t, "hydra");
  wallet.clock.advance(1000);
  await carryOut(wallet, SEND);
  wallet.clock.advance(1000);
  server.fund(own.address(), { lovelace: 3n * ADA });
  const expected = [
    ["confirmed", undefined, "3", false],
    ["confirmed", "7.1", undefined, false],
    ["confirmed", undefined, "100", false],
  ];
  assert.deepEqual((await rowsOf(wallet)).map(figuresOf), expected);
  failing(server, /./, 503);
  wallet.restartBackground();
  assert.deepEqual((await rowsOf(wallet, "cachedActivity")).map(figuresOf), expected);
});

test("a payment that times out is in doubt until a snapshot holds it", async (t) => {
  const setting = await startOn(t, "hydra");
  const id = await timeOut(setting);
  assert.equal((await rowOf(setting.wallet, id)).status, "inDoubt");
  setting.server.releaseSnapshots();
  setting.wallet.restartBackground();
  const rows = await rowsOf(setting.wallet);
  assert.deepEqual([rows.length, rows[0].id, rows[0].status], [2, id, "confirmed"]);
});

test("one that never reached the node is sent again", async (t) => {
  const { server, wallet } = await startOn(t, "hydra");
  const stop = failing(server, SUBMIT, 504);
  await assert.rejects(carryOut(wallet, SEND), { message: /may still arrive/ });
  stop();
  wallet.clock.advance(130_000);
  await wallet.screen("home");
  assert.equal(server.balance(OTHER).lovelace, 7n * ADA);
  assert.equal((await rowsOf(wallet))[0].status, "confirmed");
});

test("one in doubt has failed once the head closes without it", async (t) => {
  const setting = await startOn(t, "hydra");
  const id = await timeOut(setting);
  await close(setting.server);
  const { status, explanation } = await rowOf(setting.wallet, id);
  assert.equal(status, "failed");
  assert.match(explanation, /head closed/);
});

test("a move out that was never sent is not said to be on its way", async (t) => {
  const { server, wallet } = await startOn(t, "hydra");
  const isCertain = ({ message, trouble }) =>
    /not sent/.test(message) && !/may still arrive/.test(message) && trouble !== "inDoubt";
  const stop = failing(server, SUBMIT, 504);
  await assert.rejects(carryOut(wallet, MOVE_OUT), isCertain);
  stop();

  const id = await wallet.screen("prepare", { intent: MOVE_OUT });
  await wallet.screen("review", { id });
  let asked = 0;
  server.intercept(({ path }) => (path === "/head" && ++asked > 1 ? { status: 200, mishap: "lost" } : undefined));
  await assert.rejects(wallet.screen("answer", { id, approve: true }), isCertain);
  assert.ok(server.requests.every(({ path }) => path !== "/decommit"));
});

test("a move out whose end a closed head does not show stays in doubt, and can be dismissed", async (t) => {
  const { server, wallet } = await startOn(t, "hydra");
  let isCutOff = false;
  const stop = server.intercept(async ({ path }, proceed) => {
    if (path === "/decommit") isCutOff = Boolean(await proceed());
    return isCutOff ? 504 : undefined;
  });
  await assert.rejects(carryOut(wallet, MOVE_OUT), { message: /may still arrive/ });
  stop();
  await close(server);
  wallet.restartBackground();
  const inDoubt = async () => (await rowsOf(wallet)).filter(({ status }) => status === "inDoubt");
  const [first] = await inDoubt();
  wallet.clock.advance(60_000);
  const [{ id, explanation, canDismiss }] = await inDoubt();
  assert.deepEqual([id, canDismiss], [first.id, true]);
  assert.match(explanation, /no longer shows/);
  await wallet.screen("dismiss", { id });
  assert.deepEqual(await inDoubt(), []);
});

test("a closed head does not offer to sign", async (t) => {
  const { server, wallet, site, coin } = await startOn(t, "hydra");
  await close(server);
  const before = wallet.promptsOpened;
  await assert.rejects(site.approve("signTx", spend(coin).cbor), { code: 1, info: /head is closed/ });
  assert.equal(wallet.promptsOpened, before);
  await assert.rejects(wallet.screen("prepare", { intent: SEND }), { message: /head is closed/ });
});
