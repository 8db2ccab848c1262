// Payments are built with Emurgo's library, as any dApp might. The wallet only signs and submits them.
import * as CSL from "@emurgo/cardano-serialization-lib-browser";
import { fetchParameters, requireDevnet, type Parameters } from "./devnet.ts";
import { api } from "./wallet.ts";

export const coin = (amount: string | number | bigint): CSL.BigNum => CSL.BigNum.from_str(String(amount));

/** The devnet's prices are decimal fractions of up to ten places. */
const ratio = (price: number): CSL.UnitInterval => CSL.UnitInterval.new(coin(Math.round(price * 1e10)), coin(1e10));

export const makeBuilder = (parameters: Parameters): CSL.TransactionBuilder =>
  CSL.TransactionBuilder.new(
    CSL.TransactionBuilderConfigBuilder.new()
      .fee_algo(CSL.LinearFee.new(coin(parameters.min_fee_a), coin(parameters.min_fee_b)))
      .coins_per_utxo_byte(coin(parameters.coins_per_utxo_size))
      .key_deposit(coin(parameters.key_deposit))
      .pool_deposit(coin(parameters.pool_deposit))
      .max_value_size(Number(parameters.max_val_size))
      .max_tx_size(parameters.max_tx_size)
      .ex_unit_prices(CSL.ExUnitPrices.new(ratio(parameters.price_mem), ratio(parameters.price_step)))
      .build(),
  );

interface Funds {
  spendable: CSL.TransactionUnspentOutput[];
  changeAddress: CSL.Address;
}

export async function openWallet(): Promise<Funds> {
  await requireDevnet();
  const spendable = ((await api().getUtxos()) ?? []).map((utxo) => CSL.TransactionUnspentOutput.from_hex(utxo));
  if (spendable.length === 0) throw new Error("The wallet is empty. Press Faucet first.");
  return { spendable, changeAddress: CSL.Address.from_hex(await api().getChangeAddress()) };
}

/** Adds the inputs that the outputs need, and the change. */
export function balanced(builder: CSL.TransactionBuilder, { spendable, changeAddress }: Funds): CSL.TransactionBuilder {
  const candidates = CSL.TransactionUnspentOutputs.new();
  for (const utxo of spendable) candidates.add(utxo);
  const strategy = CSL.CoinSelectionStrategyCIP2.LargestFirstMultiAsset;
  builder.add_inputs_from_and_change(candidates, strategy, CSL.ChangeConfig.new(changeAddress));
  return builder;
}

/** Every output after the first, which is the payment. */
function changeOf(tx: CSL.FixedTransaction): CSL.TransactionUnspentOutput[] {
  const outputs = tx.body().outputs();
  return Array.from({ length: outputs.len() - 1 }, (_, index) =>
    CSL.TransactionUnspentOutput.new(
      CSL.TransactionInput.new(tx.transaction_hash(), index + 1),
      outputs.get(index + 1),
    ),
  );
}

/** Unsigned payments, each after the first spending the change of the one before. */
export async function buildPayments(recipient: string, lovelace: bigint, count: number): Promise<string[]> {
  const [wallet, parameters] = [await openWallet(), await fetchParameters()];
  return Array.from({ length: count }, () => {
    const builder = makeBuilder(parameters);
    builder.add_output(
      CSL.TransactionOutput.new(CSL.Address.from_bech32(recipient.trim()), CSL.Value.new(coin(lovelace))),
    );
    const tx = balanced(builder, wallet).build_tx().to_hex();
    wallet.spendable = changeOf(CSL.FixedTransaction.from_hex(tx));
    return tx;
  });
}

export function addWitnesses(txHex: string, witnessSetHex: string): string {
  const tx = CSL.FixedTransaction.from_hex(txHex);
  const witnesses = CSL.TransactionWitnessSet.from_hex(witnessSetHex).vkeys() ?? CSL.Vkeywitnesses.new();
  for (let index = 0; index < witnesses.len(); index++) tx.add_vkey_witness(witnesses.get(index));
  return tx.to_hex();
}

export const addWitnessSets = (txs: string[], witnessSets: string[]): string[] =>
  txs.map((tx, index) => addWitnesses(tx, witnessSets[index] ?? "a0"));

export const valueHex = (lovelace: bigint): string => CSL.Value.new(coin(lovelace)).to_hex();
