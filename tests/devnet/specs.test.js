// Every route's reply is held against the real service's OpenAPI file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import YAML from "yaml";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { Chain } from "../../devnet/ledger/chain.ts";
import { Clock } from "../../devnet/ledger/clock.ts";
import { blockfrostRoutes } from "../../devnet/routes/blockfrost.ts";
import { columnsOf } from "../../devnet/routes/koios-columns.ts";
import { koiosRoutes } from "../../devnet/routes/koios.ts";
import { dataPath, skipWithoutData as skip } from "../support/data.js";
import { ADA, ALWAYS_SUCCEEDS, setUp, unlockingTx } from "./actor.js";
import { request } from "./client.js";

const readJson = (...parts) => JSON.parse(readFileSync(dataPath(...parts), "utf8"));
const POLICY = "ab".repeat(28);
const UNIT = `${POLICY}4c6f757065`;

/** A chain on which every route has something to say. */
async function busyChain(t) {
  const { devnet, actor } = await setUp(t);
  const history = [{ epoch: 0, blocks: 3, stake: 9000n * ADA, rewards: 2n * ADA, fees: ADA }];
  const pool = devnet.seedPool({ ticker: "ONE", name: "Pool One", history, retiringEpoch: 9 });
  const drep = devnet.seedDrep(actor.stake.hash.to_hex(), "key", { givenName: "Ada" });
  devnet.seedPool();
  const proposal = devnet.seedProposal(undefined, 0, { title: "A title" });
  const votes = new Map([
    [
      [2, fromHex(drep.hash)],
      new Map([
        [
          [fromHex(proposal.txId), 0],
          [1, null],
        ],
      ]),
    ],
  ]);
  devnet.submit(actor.tx({ keys: [actor.payment, actor.stake], fields: { 19: votes } }).cbor);
  devnet.closeProposal(proposal, "expired");
  devnet.describeToken(UNIT, { name: "Loupe", ticker: "LP", decimals: 2, image: "ipfs://picture" });
  const certificate = [13, actor.stake.credential, fromHex(pool.hash), [2], 2n * ADA];
  devnet.submit(actor.tx({ keys: [actor.payment, actor.stake], gain: -2n * ADA, fields: { 4: [certificate] } }).cbor);
  devnet.setRewards(actor.stakeAddress, ADA);
  const unlocking = await unlockingTx(devnet, actor, ALWAYS_SUCCEEDS);
  const nativeScript = { type: "timelock", cbor: `8200581c${"cd".repeat(28)}` };
  devnet.fund(actor.address, { [UNIT]: 5n }, { inlineDatum: "d8799f01ff", script: nativeScript });
  devnet.fund(actor.address, {}, { datumHash: "ee".repeat(32), script: { type: "plutusV3", cbor: ALWAYS_SUCCEEDS } });
  const [, native, plutus] = devnet.utxos(actor.address);
  const datum = "d8799fa1446e616d65414101d87980ff";
  devnet.fund(actor.address, { [`${POLICY}000643b041`]: 1n, [`${POLICY}000de14041`]: 1n }, { inlineDatum: datum });
  return { devnet, actor, unlocking, native, plutus, pool, drep, proposal };
}

/** Calls each `[path in the spec, path called, body]` in turn, and demands that they cover `routes`. */
async function checkAgainst(spec, baseUrl, routes, calls, amend = (body) => body) {
  const ajv = addFormats(new Ajv({ strict: false, logger: false })).addSchema({ components: spec.components }, "spec");
  const resolve = (node) =>
    node.$ref
      ? node.$ref
          .split("/")
          .slice(1)
          .reduce((at, key) => at[key], spec)
      : node;
  for (const [specPath, path = specPath, payload] of calls) {
    const { status, body } = await request(baseUrl + path, payload);
    const response = spec.paths[specPath][payload ? "post" : "get"].responses[status];
    assert.ok(response && status < 300, `${path} gave ${status}: ${JSON.stringify(body)}`);
    assert.notDeepEqual(body, [], path);
    const { schema } = resolve(response).content["application/json"];
    const validate = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"spec#/')));
    assert.ok(validate(amend(body, path)), `${path}: ${ajv.errorsText(validate.errors)}`);
    // Koios's schemas require nothing, so a forgotten or misspelt column would pass.
    for (const column of Object.keys(resolve(resolve(schema).items ?? {}).properties ?? {}))
      assert.ok(column in amend(body, path)[0], `${path} lacks ${column}`);
  }
  for (const pattern of Object.keys(routes(new Chain(new Clock(), 42)))) {
    const shape = new RegExp(`^${pattern.split(" ")[1].replace(/:\w+/g, "[^/]+")}$`);
    assert.ok(
      calls.some(([specPath, path = specPath]) => shape.test(path.split("?")[0])),
      `${pattern} is not checked`,
    );
  }
}

test("Blockfrost's routes follow its specification", { skip }, async (t) => {
  const { devnet, actor, unlocking, native, plutus, pool, drep, proposal } = await busyChain(t);
  const call = (path, ...values) => [path, path.replace(/{\w+}/g, () => values.shift())];
  const post = (path, body) => [path, path, body];
  const under = (root, value, tails) => tails.map((tail) => call(root + tail, value));
  await checkAgainst(readJson("specs", "blockfrost-openapi.json"), devnet.blockfrostUrl, blockfrostRoutes, [
    call("/genesis"),
    call("/blocks/latest"),
    call("/blocks/latest/txs"),
    ...under("/blocks/{hash_or_number}", 2, ["", "/next", "/previous", "/txs", "/addresses"]),
    call("/epochs/latest/parameters"),
    call("/epochs/{number}/parameters", 0),
    post("/utils/txs/evaluate", Buffer.from(unlocking.cbor)),
    post("/utils/txs/evaluate/utxos", { cbor: unlocking.cbor }),
    post("/tx/submit", fromHex(unlocking.cbor)),
    ...under("/addresses/{address}", actor.address, ["/utxos", "/transactions"]),
    call("/addresses/{address}/utxos", actor.payment.hash.to_bech32("addr_vkh")),
    call("/addresses/{address}/utxos/{asset}", actor.address, UNIT),
    ...under("/accounts/{stake_address}", actor.stakeAddress, [
      "",
      "/utxos",
      "/addresses",
      "/registrations",
      "/rewards",
      "/transactions",
    ]),
    ...[unlocking, native].flatMap(({ txId }) => under("/txs/{hash}", txId, ["", "/cbor", "/utxos"])),
    ...[native, plutus].flatMap(({ scriptHash }) =>
      under("/scripts/{script_hash}", scriptHash, ["", "/cbor", "/json"]),
    ),
    call("/scripts/datum/{datum_hash}/cbor", native.datumHash),
    ...[UNIT, `${POLICY}000de14041`].flatMap((unit) => under("/assets/{asset}", unit, ["", "/addresses"])),
    call("/pools/extended"),
    call("/pools/retiring"),
    ...under("/pools/{pool_id}", pool.id, ["", "/metadata", "/updates", "/history"]),
    call("/governance/dreps"),
    ...under("/governance/dreps/{drep_id}", drep.id, ["", "/metadata", "/votes"]),
    call("/governance/proposals"),
    call("/governance/proposals/{tx_hash}/{cert_index}", proposal.txId, 0),
    call("/governance/proposals/{tx_hash}/{cert_index}/metadata", proposal.txId, 0),
  ]);
});

test("Koios's routes follow its specification", { skip }, async (t) => {
  const { devnet, actor, unlocking, native, pool, drep } = await busyChain(t);
  const spec = YAML.parse(readFileSync(dataPath("specs", "koios-openapi-mainnet.yaml"), "utf8"));
  const query = {
    _extended: true,
    _addresses: [actor.address],
    _payment_credentials: [actor.payment.hash.to_hex()],
    _stake_addresses: [actor.stakeAddress],
    _utxo_refs: [`${native.txId}#0`],
    _script_hashes: [native.scriptHash],
    _asset_list: [
      [POLICY, "4c6f757065"],
      [POLICY, "000de14041"],
    ],
    _pool_bech32_ids: [pool.id],
    _drep_ids: [drep.id],
    _tx_hashes: [native.txId, "00".repeat(32)],
  };
  const gets = [
    "/genesis",
    "/tip",
    "/blocks",
    "/epoch_params",
    "/cli_protocol_params",
    "/pool_list",
    "/drep_list",
    "/proposal_list",
    "/vote_list",
  ];
  const posts =
    "credential_utxos address_utxos account_utxos utxo_info credential_txs address_txs account_addresses account_info tx_cbor tx_status script_info asset_info drep_info drep_metadata pool_info account_reward_history";
  const calls = [
    ...gets.map((path) => [path]),
    ["/asset_addresses", `/asset_addresses?_asset_policy=${POLICY}&_asset_name=4c6f757065`],
    ["/pool_history", `/pool_history?_pool_bech32=${pool.id}`],
    ["/submittx", undefined, fromHex(unlocking.cbor)],
    ...posts.split(" ").map((name) => [`/${name}`, undefined, query]),
  ];
  // The recorded replies differ from the specification in these columns.
  const asSpecified = (body, path) => {
    if (path === "/tx_cbor") return body.map((row) => ({ ...row, valid_contract: true }));
    if (path === "/drep_list") return body.map((row) => ({ ...row, drep_status: "registered" }));
    return JSON.parse(JSON.stringify(body).replaceAll("proposal_refund", "proposal-refund"));
  };
  await checkAgainst(spec, devnet.koiosUrl, koiosRoutes, calls, asSpecified);
  for (const [name, path = name, payload] of calls) {
    if (["/submittx", "/cli_protocol_params"].includes(name)) continue;
    const { body } = await request(devnet.koiosUrl + path, payload);
    assert.deepEqual(Object.keys(body[0]).sort(), columnsOf(name.slice(1)).sort(), name);
  }
});

test("the parameters are those of mainnet's epoch 616", { skip }, async (t) => {
  const { devnet } = await setUp(t);
  const { body } = await request(`${devnet.blockfrostUrl}/epochs/latest/parameters`);
  const comparable = (parameters) => ({
    ...parameters,
    epoch: 0,
    nonce: "",
    cost_models: Object.values(parameters.cost_models).map((model) => Object.values(model)),
  });
  assert.deepEqual(comparable(body), comparable(readJson("params", "mainnet-epoch-616.blockfrost.json")));
});
