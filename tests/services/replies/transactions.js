// Replies about transactions, and the blocks and histories that name them.
import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { fromHex } from "../../../devnet/ledger/cbor.ts";
import { assertFails } from "../../package/built.js";
import { bech32Of, enterprise, own } from "../../support/keys.js";
import { ADA, coinAt, fund, SHOP, signed, spend } from "../../support/transactions.js";
import { answer, shown, startExtension, startProvider } from "./recorded.js";

const FIRST_KEY = own.external().secret.to_public().hash().to_bech32("addr_vkh");
/** Above every recorded block. */
const MAINNET_HEIGHT = 20_000_000;

/** Loupe takes no history from above its tip, so the devnet's blocks are given greater heights. */
function raiseBlocks(devnet) {
  const raised = (block) => (block?.slot === undefined ? block : { ...block, height: block.height + MAINNET_HEIGHT });
  devnet.intercept((request, proceed) => {
    if (!request.path.includes("/blocks/")) return undefined;
    request.path = request.path.replace(/(?<=blocks\/)\d{8}(?=\/|$)/, (height) => height - MAINNET_HEIGHT);
    const { status, body } = proceed();
    return { status, body: Array.isArray(body) ? body.map(raised) : raised(body) };
  });
}

/** Gives the reply as the history of our first key. */
async function startWithHistory(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  fund(devnet);
  for (let count = 0; count < 100; count++) devnet.mintBlock();
  raiseBlocks(devnet);
  answer(devnet, `/addresses/${FIRST_KEY}/transactions`, ({ query }) => query.get("order") === "desc" && reply);
  return wallet;
}

export async function history(t, reply) {
  const wallet = await startWithHistory(t, reply);
  const { entries } = await wallet.screen("activity", { page: 0, now: true });
  const latestFirst = reply.body.toSorted((a, b) => b.block_height - a.block_height || b.tx_index - a.tx_index);
  assert.deepEqual(
    entries.map(({ id, date }) => [id, Date.parse(date) / 1000]),
    latestFirst.slice(0, 20).map(({ tx_hash, block_time }) => [tx_hash, block_time]),
  );
}

export async function refusedHistory(t, reply) {
  const wallet = await startWithHistory(t, reply);
  await assert.rejects(wallet.screen("activity", { page: 0, now: true }), {
    message: /^Blockfrost turned the request down/,
    detail: `Blockfrost answered 400: ${reply.body.message}`,
  });
}

/** Given for a new block, with the last row's address replaced by ours. Only that row's transactions are then fetched. */
export async function blockAddresses(t, reply) {
  const { devnet, site } = await startExtension(t, reply);
  devnet.mintBlock();
  await site.call("getBalance");
  fund(devnet, SHOP);
  const ours = { ...reply.body.at(-1), address: bech32Of(own.address()) };
  answer(devnet, `/blocks/${devnet.tip().hash}/addresses`, { body: reply.body.with(-1, ours) });
  await site.call("getBalance");
  const fetched = devnet.requests.flatMap(({ path }) => path.match(/\/txs\/(\w+)\/cbor$/)?.[1] ?? []);
  assert.deepEqual(new Set(fetched), new Set(ours.transactions.map(({ tx_hash }) => tx_hash)));
}

/** A review of a transaction that spends its first output checks these bytes against their id. */
export async function transactionBytes(t, reply) {
  const { devnet, site } = await startExtension(t, reply);
  answer(devnet, `/txs/${reply.subject}/cbor`, reply);
  const output = CSL.FixedTransaction.from_hex(reply.body.cbor).body().outputs().get(0);
  const theirs = coinAt(reply.subject, 0, BigInt(output.amount().coin().to_str()));
  await site.approve("signTx", spend([fund(devnet), theirs]).cbor, true);
  const input = site.review.transactions[0].inputs.find(({ reference }) => reference === theirs.reference);
  assert.deepEqual(
    [input.isVerified, input.address, input.amounts[0].quantity],
    [true, output.address().to_bech32(), shown(theirs.lovelace)],
  );
}

/** After a submission with no answer, the reply is no proof as it stands. With our id in the place of its own, it is. */
async function assertConfirms(t, reply, routeFor, withId) {
  const { devnet, site } = await startExtension(t, reply);
  const [unknown, confirmed] = [fund(devnet), fund(devnet)].map((coin) => signed(spend(coin), own.external()));
  devnet.intercept(({ path }) => (path.includes("submit") ? 504 : undefined));
  answer(devnet, routeFor(unknown.id), reply);
  await assert.rejects(site.call("submitTx", unknown.cbor), { info: /may still arrive/ });
  answer(devnet, routeFor(confirmed.id), { body: withId(confirmed.id) });
  assert.equal(await site.call("submitTx", confirmed.cbor), confirmed.id);
}

export function transaction(t, reply) {
  const withId = (hash) => ({ ...reply.body, hash });
  return assertConfirms(t, reply, (id) => `/txs/${id}`, withId);
}

export function koiosStatus(t, reply) {
  const withId = (tx_hash) => reply.body.with(0, { ...reply.body[0], tx_hash });
  return assertConfirms(t, reply, () => "/tx_status", withId);
}

export async function rejection(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  answer(devnet, "/tx/submit", reply);
  const { info } = await assertFails(() => provider.submitTx(spend(fund(devnet)).cbor), 2, /was rejected/);
  assert.ok(info.includes(reply.body.message.slice(0, 100)), info);
}

/** Money at a Plutus V1 or V2 script is lost without a datum, and a review says so. */
export async function scriptKind(t, reply) {
  const { devnet, site } = await startExtension(t, reply);
  answer(devnet, `/scripts/${reply.subject}`, reply);
  const to = enterprise({ credential: [1, fromHex(reply.subject)] });
  await site.approve("signTx", spend(fund(devnet, own.address(), 5n * ADA), { to }).cbor);
  assert.equal(
    site.review.transactions[0].warnings.some(({ code, severity }) => code === "no-datum" && severity === "danger"),
    ["plutusV1", "plutusV2"].includes(reply.body.type),
  );
}
