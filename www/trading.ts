// A token payment, a direct swap at a pool, and an order at an exchange.
import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { hex } from "@scure/base";
import { fetchParameters, requestFunds, requireNoHead } from "./devnet.ts";
import { balanced, coin, makeBuilder, openWallet } from "./payments.ts";
import { api } from "./wallet.ts";

/** The demo chain's token, which has six decimals, as ADA has. */
const [POLICY, NAME] = ["de".repeat(28), "44454d4f"];
/** It lets anything pass. A real pool's script would hold the swap to its price. */
const POOL_SCRIPT = "450101002499";
const POOL = { lovelace: 50_000_000_000n, demo: 200_000_000_000n };
const MINSWAP_V1 = "a65ca58a4e9c755fa830173d2a5caed458ac0c73f97db7faae2e7e3b";
const [ORDER_FEE, ORDER_DEPOSIT] = [2_000_000n, 2_000_000n];

function demo(quantity: bigint): CSL.MultiAsset {
  const tokens = CSL.MultiAsset.new();
  tokens.set_asset(CSL.ScriptHash.from_hex(POLICY), CSL.AssetName.new(hex.decode(NAME)), coin(quantity));
  return tokens;
}

const scriptAddress = (hash: CSL.ScriptHash): CSL.Address =>
  CSL.EnterpriseAddress.new(0, CSL.Credential.from_scripthash(hash)).to_address();

/** What the pool pays for this much ADA, with the product of its two reserves kept. */
const priceOf = (lovelace: bigint): bigint => (POOL.demo * lovelace) / (POOL.lovelace + lovelace);

export async function buildTokenPayment(recipient: string, quantity: bigint): Promise<string> {
  const [wallet, parameters] = [await openWallet(), await fetchParameters()];
  const held = wallet.spendable.reduce((sum, utxo) => sum.checked_add(utxo.output().amount()), CSL.Value.zero());
  if (
    !held.multiasset() ||
    demo(quantity)
      .sub(held.multiasset() as CSL.MultiAsset)
      .len() > 0
  )
    throw new Error("The wallet does not hold that much DEMO. Press Swap first.");
  const builder = makeBuilder(parameters);
  builder.add_output(
    CSL.TransactionOutputBuilder.new()
      .with_address(CSL.Address.from_bech32(recipient.trim()))
      .next()
      .with_asset_and_min_required_coin_by_utxo_cost(
        demo(quantity),
        CSL.DataCost.new_coins_per_byte(coin(parameters.coins_per_utxo_size)),
      )
      .build(),
  );
  return balanced(builder, wallet).build_tx().to_hex();
}

/** The faucet fills a new pool each time, so that the page need not look for one. */
export async function buildSwap(lovelace: bigint): Promise<string> {
  const [wallet, parameters] = [await openWallet(), await fetchParameters()];
  await requireNoHead();
  const [collateral] = (await api().getCollateral()) ?? [];
  if (!collateral) throw new Error("The wallet has no output of ADA alone for collateral. Press Faucet first.");
  const script = CSL.PlutusScript.new_v3(hex.decode(POOL_SCRIPT));
  const address = scriptAddress(script.hash());
  const assets = { [POLICY + NAME]: String(POOL.demo) };
  const poolId = await requestFunds(address.to_bech32(), { lovelace: String(POOL.lovelace), assets });

  const builder = makeBuilder(parameters);
  const [unit, budget] = [constructor(0), CSL.ExUnits.new(coin(100_000), coin(50_000_000))];
  builder.add_plutus_script_input(
    CSL.PlutusWitness.new_without_datum(script, CSL.Redeemer.new(CSL.RedeemerTag.new_spend(), coin(0), unit, budget)),
    CSL.TransactionInput.new(CSL.TransactionHash.from_hex(poolId), 0),
    CSL.Value.new_with_assets(coin(POOL.lovelace), demo(POOL.demo)),
  );
  const after = CSL.Value.new_with_assets(coin(POOL.lovelace + lovelace), demo(POOL.demo - priceOf(lovelace)));
  const pool = CSL.TransactionOutput.new(address, after);
  pool.set_plutus_data(constructor(0, bytes(POLICY), bytes(NAME)));
  builder.add_output(pool);

  const [pledged, pledges] = [CSL.TransactionUnspentOutput.from_hex(collateral), CSL.TxInputsBuilder.new()];
  pledges.add_regular_utxo(pledged);
  builder.set_collateral(pledges);
  builder.set_total_collateral_and_return(coin(2_000_000), wallet.changeAddress);
  const costModels = CSL.Costmdls.from_json(
    JSON.stringify({ PlutusV3: parameters.cost_models_raw.PlutusV3.map(String) }),
  );
  // Once for its size, which the fee must cover, and again when the inputs are chosen and the redeemer has its index.
  builder.calc_script_data_hash(costModels);
  balanced(builder, wallet).calc_script_data_hash(costModels);
  return builder.build_tx().to_hex();
}

/** A swap in the form of Minswap's first version, for at least 99% of the pool's price. */
export async function buildOrder(lovelace: bigint): Promise<string> {
  const [wallet, parameters] = [await openWallet(), await fetchParameters()];
  const us = CSL.PlutusData.from_address(wallet.changeAddress);
  const swap = constructor(0, constructor(0, bytes(POLICY), bytes(NAME)), integer((priceOf(lovelace) * 99n) / 100n));
  const datum = constructor(0, us, us, constructor(1), swap, integer(ORDER_FEE), integer(ORDER_DEPOSIT));

  const locked = CSL.Value.new(coin(lovelace + ORDER_FEE + ORDER_DEPOSIT));
  const order = CSL.TransactionOutput.new(scriptAddress(CSL.ScriptHash.from_hex(MINSWAP_V1)), locked);
  order.set_data_hash(CSL.hash_plutus_data(datum));
  const builder = makeBuilder(parameters);
  builder.add_output(order);
  builder.add_extra_witness_datum(datum);
  builder.calc_script_data_hash(CSL.Costmdls.new());
  return balanced(builder, wallet).build_tx().to_hex();
}

const bytes = (text: string): CSL.PlutusData => CSL.PlutusData.new_bytes(hex.decode(text));
const integer = (value: bigint): CSL.PlutusData => CSL.PlutusData.new_integer(CSL.BigInt.from_str(String(value)));

function constructor(index: number, ...fields: CSL.PlutusData[]): CSL.PlutusData {
  const list = CSL.PlutusList.new();
  for (const field of fields) list.add(field);
  return CSL.PlutusData.new_constr_plutus_data(CSL.ConstrPlutusData.new(coin(index), list));
}
