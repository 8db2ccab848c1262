// Replies about the chain as a whole, and errors that any route may give.
import assert from "node:assert/strict";
import { assertFails } from "../../package/built.js";
import { networkOf } from "../../support/headless.js";
import { bech32Of, own } from "../../support/keys.js";
import { answer, startExtension, startProvider } from "./recorded.js";

export async function genesis(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const chain = reply.request.network;
  answer(devnet, "/genesis", reply);
  const said = await wallet.screen("testNetwork", { network: { ...networkOf(devnet, reply.service), chain } });
  assert.match(said, new RegExp(`^Connected to ${chain} \\(magic ${reply.body.network_magic}\\)`));
}

export async function koiosTip(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  answer(devnet, "/tip", reply);
  const said = await wallet.screen("testNetwork", { network: networkOf(devnet, reply.service) });
  assert.ok(said.endsWith(`at block ${reply.body[0].block_height}.`), said);
}

/** Loupe asks for the latest epoch's, which have the same form. */
async function readParameters(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  answer(devnet, reply.service === "koios" ? "/epoch_params" : "/epochs/latest/parameters", reply);
  return provider.fetchProtocolParameters();
}

export async function parameters(t, reply) {
  const [row] = [reply.body].flat();
  const expected = {
    epoch: row.epoch ?? row.epoch_no,
    protocolVersion: row.protocol_major_ver ?? row.protocol_major,
    minFeeA: row.min_fee_a,
    minFeeB: row.min_fee_b,
    maxTxSize: row.max_tx_size,
    maxValSize: row.max_val_size,
    coinsPerUtxoSize: row.coins_per_utxo_size,
    keyDeposit: row.key_deposit,
    poolDeposit: row.pool_deposit,
    priceMem: row.price_mem,
    priceStep: row.price_step,
    maxTxExMem: row.max_tx_ex_mem,
    maxTxExSteps: row.max_tx_ex_steps,
    collateralPercent: row.collateral_percent,
    maxCollateralInputs: row.max_collateral_inputs,
    minFeeRefScriptCostPerByte: row.min_fee_ref_script_cost_per_byte,
    drepDeposit: row.drep_deposit,
    govActionDeposit: row.gov_action_deposit,
  };
  const read = await readParameters(t, reply);
  for (const [name, value] of Object.entries(expected))
    assert.equal(String(read[name] ?? null), String(value ?? null), name);
  // Costs under names do not state their order, so only lists are taken.
  const models = Object.values(row.cost_models_raw ?? row.cost_models).filter(Array.isArray);
  assert.deepEqual(read.costModels?.filter(({ length }) => length > 0) ?? [], models);
}

/** Shelley had no price for an output's bytes, and none may be made up. */
export async function parametersFromBeforeScripts(t, reply) {
  await assertFails(() => readParameters(t, reply), -2, /malformed reply.*max_val_size/);
}

/** None may pass for an empty wallet. */
export async function koiosError(t, reply) {
  const { devnet, provider } = await startProvider(t, reply);
  answer(devnet, "/address_utxos", reply);
  const { info } = await assertFails(() => provider.fetchAddressUTxOs(bech32Of(own.address())), -2);
  const ownWords = { 403: "refused the key or token (403)", 413: "too large for Koios (413)" };
  assert.ok(
    info.includes(ownWords[reply.status] ?? `${reply.status}: ${reply.body.message ?? reply.body}`.trim()),
    info,
  );
}
