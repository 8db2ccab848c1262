// CSL as a builder of payments, and as the judge of everyone's.
import type { TransactionUnspentOutputs } from "@emurgo/cardano-serialization-lib-nodejs";
import { parameters } from "../devnet/ledger/parameters.ts";
import type { UTxO } from "../sdk/src/index.ts";
import { own } from "./freeing.ts";
import { address, randomHex } from "./keys.ts";
import { csl } from "./libraries.ts";
import { cslValue, total } from "./outputs.ts";

const WITNESS_BYTES = 101;
export const payee: string = csl.Address.from_hex(`00${randomHex(56)}`).to_bech32();

const number = (value: unknown) => csl.BigNum.from_str(String(value));
const cslAddress = csl.Address.from_bech32(address);
const cslPayee = csl.Address.from_bech32(payee);
const cslConfig = csl.TransactionBuilderConfigBuilder.new()
  .fee_algo(csl.LinearFee.new(number(parameters.txFeePerByte), number(parameters.txFeeFixed)))
  .coins_per_utxo_byte(number(parameters.utxoCostPerByte))
  .key_deposit(number(parameters.stakeAddressDeposit))
  .pool_deposit(number(parameters.stakePoolDeposit))
  .max_tx_size(parameters.maxTxSize)
  .max_value_size(parameters.maxValueSize)
  .build();

export function toCsl(utxos: UTxO[]): TransactionUnspentOutputs {
  const all = csl.TransactionUnspentOutputs.new();
  for (const { input, output } of utxos) {
    const source = own(csl.TransactionInput.new(own(csl.TransactionHash.from_hex(input.txHash)), input.outputIndex));
    all.add(
      own(
        csl.TransactionUnspentOutput.new(source, own(csl.TransactionOutput.new(cslAddress, cslValue(output.amount)))),
      ),
    );
  }
  return all;
}

export function buildWithCsl(utxos: TransactionUnspentOutputs, lovelace: bigint): string {
  const builder = own(csl.TransactionBuilder.new(cslConfig));
  builder.add_output(own(csl.TransactionOutput.new(cslPayee, own(csl.Value.new(own(number(lovelace)))))));
  const change = own(csl.ChangeConfig.new(cslAddress));
  builder.add_inputs_from_and_change(utxos, csl.CoinSelectionStrategyCIP2.LargestFirstMultiAsset, change);
  return own(builder.build_tx()).to_hex();
}

/** Builders may choose different inputs. Each must balance, cover its fee, and pay the same. */
export function checkedPayments(tx: string, utxos: UTxO[]): unknown {
  const { body } = own(csl.Transaction.from_hex(tx)).to_js_value();
  const spent = body.inputs.flatMap(({ transaction_id, index }) => {
    const utxo = utxos.find(({ input }) => input.txHash === transaction_id && input.outputIndex === index);
    if (!utxo) throw new Error(`An input is not the wallet's: ${tx}`);
    return utxo.output.amount;
  });
  const left = body.outputs.reduce(
    (value, { amount }) => own(value.checked_add(own(csl.Value.from_json(JSON.stringify(amount))))),
    cslValue([{ unit: "lovelace", quantity: body.fee }]),
  );
  if (left.compare(cslValue(total(spent))) !== 0) throw new Error(`It does not balance: ${tx}`);
  if (Number(body.fee) < parameters.txFeeFixed + parameters.txFeePerByte * (tx.length / 2 + WITNESS_BYTES))
    throw new Error(`The fee is too low: ${tx}`);
  return body.outputs.filter((output) => output.address !== address).map((output) => [output.address, output.amount]);
}
