// Replies that list outputs.
import assert from "node:assert/strict";
import { bech32Of, own } from "../../support/keys.js";
import { listedTokens } from "../../support/tokens.js";
import { coinAt, fund, spend } from "../../support/transactions.js";
import { answer, load, shown, STAKE_ADDRESS, startExtension, startProvider, sum } from "./recorded.js";

const OURS = bech32Of(own.address());

const amountOf = (row) =>
  row.amount ?? [
    { unit: "lovelace", quantity: row.value },
    ...row.asset_list.map(({ policy_id, asset_name, quantity }) => ({ unit: policy_id + asset_name, quantity })),
  ];
const byUnit = (amount) => Object.fromEntries(amount.map(({ unit, quantity }) => [unit, quantity]));

/** A row of either service. Both state an inline datum's hash too, which the output itself does not hold. */
function expected(row) {
  const datum = row.inline_datum?.bytes ?? row.inline_datum ?? undefined;
  return {
    reference: `${row.tx_hash}#${row.output_index ?? row.tx_index}`,
    address: row.address,
    amount: byUnit(amountOf(row)),
    datum,
    datumHash: datum ? undefined : (row.data_hash ?? row.datum_hash ?? undefined),
    scriptHash: row.reference_script?.hash ?? row.reference_script_hash ?? undefined,
  };
}

const found = ({ input, output }) => ({
  reference: `${input.txHash}#${input.outputIndex}`,
  address: output.address,
  amount: byUnit(output.amount),
  datum: output.plutusData,
  datumHash: output.plutusData ? undefined : output.dataHash,
  scriptHash: output.scriptHash,
});

function assertListed(utxos, rows) {
  const inOrder = (list) => list.sort((one, other) => one.reference.localeCompare(other.reference));
  assert.deepEqual(inOrder(utxos.map(found)), inOrder(rows.map(expected)));
}

async function assertHome(wallet, { ada }, rows) {
  const tokens = await listedTokens(wallet);
  const amounts = rows.flatMap(amountOf);
  const total = (wanted) => sum(amounts.filter(({ unit }) => unit === wanted).map(({ quantity }) => quantity));
  const units = new Set(amounts.map(({ unit }) => unit).filter((unit) => unit !== "lovelace"));
  assert.equal(ada, shown(total("lovelace")));
  assert.deepEqual(byUnit(tokens), Object.fromEntries([...units].map((unit) => [unit, shown(total(unit), 0)])));
}

export async function addressOutputs(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  answer(devnet, `/addresses/${reply.subject}/utxos`, reply);
  assertListed(await provider.fetchAddressUTxOs(reply.subject), reply.status === 404 ? [] : reply.body);
  assert.deepEqual(
    devnet.requests.map(({ status }) => status),
    [reply.status],
  );
}

export async function twoPagesOfOutputs(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  const pages = [1, 2].map((page) => load(reply.name.replace(/\d$/, page)));
  answer(devnet, `/addresses/${reply.subject}/utxos`, ({ query }) => pages[query.get("page") - 1]);
  assertListed(
    await provider.fetchAddressUTxOs(reply.subject),
    pages.flatMap(({ body }) => body),
  );
}

/** Given as the answer about a key of ours, an empty list means that the key was used. */
export async function emptiedKey(t, reply) {
  const { devnet, site } = await startExtension(t, reply);
  const key = own.external(3);
  answer(devnet, `/addresses/${key.secret.to_public().hash().to_bech32("addr_vkh")}/utxos`, reply);
  const unused = await site.call("getUnusedAddresses");
  assert.deepEqual(
    [2, 3, 4].map((index) => unused.includes(own.address(own.external(index)))),
    [true, false, true],
  );
}

/** Each row's address is replaced by ours. */
export async function accountOutputs(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  answer(devnet, `${STAKE_ADDRESS}/utxos`, { body: reply.body.map((row) => ({ ...row, address: OURS })) });
  await assertHome(wallet, await wallet.screen("firstLook"), reply.body);
}

/** No `/txs/{hash}` was recorded with these, so a stand-in says that the scripts passed. */
export async function transactionOutputs(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  const { hash, outputs } = reply.body;
  answer(devnet, `/txs/${hash}/utxos`, reply);
  answer(devnet, `/txs/${hash}`, { body: { hash, valid_contract: true } });
  const made = outputs.filter(({ collateral }) => !collateral).map((row) => ({ ...row, tx_hash: hash }));
  assertListed(await provider.fetchUTxOs(hash), made);
}

/** It then stands for `/credential_utxos`, which has the same columns, with each row's address replaced by ours. */
export async function koiosWalletOutputs(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  answer(devnet, "/address_utxos", reply);
  assertListed(await provider.fetchAddressUTxOs(reply.body[0].address), reply.body);

  const extension = await startExtension(t, reply);
  for (let height = 0; height < 3; height++) extension.devnet.mintBlock();
  answer(extension.devnet, "/credential_utxos", { body: reply.body.map((row) => ({ ...row, address: OURS })) });
  await assertHome(extension.wallet, await extension.wallet.screen("home", { now: true }), reply.body);
}

/** Their transactions' bytes were not recorded, so a stand-in for `/script_info` gives each row's own script back. */
export async function koiosOutputsWithScripts(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  const scripts = reply.body.flatMap((row) => row.reference_script ?? []);
  answer(devnet, "/address_utxos", reply);
  answer(devnet, "/script_info", ({ body }) => ({
    body: scripts
      .filter(({ hash }) => body.includes(hash))
      .map(({ hash, ...rest }) => ({ script_hash: hash, ...rest })),
  }));
  assertListed(await provider.fetchAddressUTxOs(reply.body[0].address), reply.body);
}

/** A made-up output names the script, and the server lacks its transaction. The script must come to its recorded hash. */
export async function scriptByHash(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  const amount = [{ unit: "lovelace", quantity: "30000000" }];
  const row = {
    address: OURS,
    tx_hash: "ab".repeat(32),
    output_index: 0,
    amount,
    reference_script_hash: reply.subject,
  };
  answer(devnet, `/addresses/${OURS}/utxos`, { body: [row] });
  // A Plutus script has no JSON, and its CBOR was recorded apart.
  const cbor =
    reply.body.json === null ? [load("blockfrost/mainnet-scripts-cbor-2-double-encoded-in-dbsync-13-0-5")] : [];
  for (const form of [reply, ...cbor]) answer(devnet, form.request.path, form);
  assertListed(await provider.fetchAddressUTxOs(OURS), [row]);
}

/** Two replies that belong together: an output with a script, and the bytes that made it. */
export async function koiosReferenceScript(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  const info = load("koios/preprod-utxo-info-reference-script-and-spent");
  answer(devnet, "/utxo_info", info);
  answer(devnet, "/tx_cbor", load("koios/preprod-tx-cbor-reference-script"));
  const utxos = await provider.fetchUTxOs(info.body[0].tx_hash);
  assertListed(utxos, info.body.slice(0, 1));
  assert.ok(utxos[0].output.scriptRef.endsWith(info.body[0].reference_script.bytes));
}

/** The second row's transaction was not recorded, so a review shows that output on the backend's word. */
export async function koiosUnverifiedOutput(t, reply) {
  await koiosReferenceScript(t, reply);
  const { devnet, site } = await startExtension(t, reply);
  const row = reply.body[1];
  answer(devnet, "/utxo_info", { body: [row] });
  const theirs = coinAt(row.tx_hash, row.tx_index, BigInt(row.value));
  await site.approve("signTx", spend([fund(devnet), theirs]).cbor, true);
  const input = site.review.transactions[0].inputs.find(({ reference }) => reference === theirs.reference);
  assert.deepEqual(
    [input.isVerified, input.address, input.amounts.map(({ unit, quantity }) => [unit, quantity])],
    [
      false,
      row.address,
      amountOf(row).map(({ unit, quantity }) => [unit, shown(quantity, unit === "lovelace" ? 6 : 0)]),
    ],
  );
}
