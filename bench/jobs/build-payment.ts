// Each builder gets the same outputs as JavaScript objects, in its own form, and selects the inputs itself.
// CSL is also timed with them already in its wasm memory, which leaves out most of the work.
import { createRequire } from "node:module";
import { installPackages } from "../../scripts/lib/packages.mjs";
import type { Asset, UTxO } from "../../sdk/src/index.ts";
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { address, loupeWallet, randomHex } from "../keys.ts";
import { csl } from "../libraries.ts";
import { cslValue, MemoryFetcher, newUtxos, total } from "../outputs.ts";

installPackages("tests/interop");
const require = createRequire(new URL("../../tests/interop/", import.meta.url));
const { Lucid, PROTOCOL_PARAMETERS_DEFAULT } = require("@lucid-evolution/lucid");
const { Blaze, ColdWallet, Core } = require("@blaze-cardano/sdk");
const { DEFAULT_PROTOCOL_PARAMETERS: parameters, MeshTxBuilder } = require("@meshsdk/core");

const LOVELACE = 50_000_000n;
const WITNESS_BYTES = 101;
const payee = csl.Address.from_hex(`00${randomHex(56)}`).to_bech32();

interface Outputs {
  utxos: UTxO[];
  forLucid: unknown[];
  forBlaze: unknown[];
}
let current: Outputs;

const fetcher = Object.assign(new MemoryFetcher(), { fetchProtocolParameters: async () => parameters });
const ours = await loupeWallet(fetcher);

const lucid = await Lucid(
  { getProtocolParameters: async () => PROTOCOL_PARAMETERS_DEFAULT, getUtxos: async () => current.forLucid },
  "Preprod",
);
lucid.selectWallet.fromAddress(address);

const provider = {
  getParameters: async () => Core.hardCodedProtocolParams,
  getUnspentOutputs: async () => current.forBlaze,
};
const blaze = await Blaze.from(provider, new ColdWallet(Core.addressFromBech32(address), 0, provider));

const number = (value: unknown) => csl.BigNum.from_str(String(value));
const [cslAddress, cslPayee] = [csl.Address.from_bech32(address), csl.Address.from_bech32(payee)];
const cslConfig = csl.TransactionBuilderConfigBuilder.new()
  .fee_algo(csl.LinearFee.new(number(parameters.minFeeA), number(parameters.minFeeB)))
  .coins_per_utxo_byte(number(parameters.coinsPerUtxoSize))
  .key_deposit(number(parameters.keyDeposit))
  .pool_deposit(number(parameters.poolDeposit))
  .max_tx_size(parameters.maxTxSize)
  .max_value_size(parameters.maxValSize)
  .build();
let forCsl = csl.TransactionUnspentOutputs.new();

function toCsl(utxos: UTxO[]): typeof forCsl {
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

function buildWithCsl(utxos: typeof forCsl): string {
  const builder = own(csl.TransactionBuilder.new(cslConfig));
  builder.add_output(own(csl.TransactionOutput.new(cslPayee, own(csl.Value.new(own(number(LOVELACE)))))));
  const change = own(csl.ChangeConfig.new(cslAddress));
  builder.add_inputs_from_and_change(utxos, csl.CoinSelectionStrategyCIP2.LargestFirstMultiAsset, change);
  return own(builder.build_tx()).to_hex();
}

function newInput(): Outputs {
  const utxos = newUtxos(1000);
  const quantities = (amount: Asset[]) => amount.map(({ unit, quantity }) => [unit, BigInt(quantity)] as const);
  forCsl.free();
  forCsl = toCsl(utxos);
  return {
    utxos,
    forLucid: utxos.map(({ input, output }) => ({
      ...input,
      address,
      assets: Object.fromEntries(quantities(output.amount)),
    })),
    forBlaze: utxos.map((_, at) => Core.TransactionUnspentOutput.fromCbor(own(forCsl.get(at)).to_hex())),
  };
}

/** Builders may choose different inputs. Each must balance, cover its fee, and pay the same. */
function checkedPayments(tx: string, { utxos }: Outputs): unknown {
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
  if (Number(body.fee) < parameters.minFeeB + parameters.minFeeA * (tx.length / 2 + WITNESS_BYTES))
    throw new Error(`The fee is too low: ${tx}`);
  return body.outputs.filter((output) => output.address !== address).map((output) => [output.address, output.amount]);
}

export const job: Job<Outputs, string> = {
  title: "Build a payment from 1,000 outputs",
  goal: 2,
  standIns: ["CSL, preloaded"],
  newInput,
  prepare(outputs) {
    current = outputs;
    fetcher.utxos = outputs.utxos;
  },
  contenders: {
    Loupe: () => ours.newTx().payTo(payee, { lovelace: LOVELACE }).complete(),
    CSL: ({ utxos }) => buildWithCsl(own(toCsl(utxos))),
    "CSL, preloaded": () => buildWithCsl(forCsl),
    Lucid: async () => (await lucid.newTx().pay.ToAddress(payee, { lovelace: LOVELACE }).complete()).toCBOR(),
    Blaze: async () =>
      (await blaze.newTransaction().payLovelace(Core.addressFromBech32(payee), LOVELACE).complete()).toCbor(),
    Mesh: ({ utxos }) =>
      new MeshTxBuilder({ params: parameters })
        .txOut(payee, [{ unit: "lovelace", quantity: String(LOVELACE) }])
        .changeAddress(address)
        .selectUtxosFrom(utxos)
        .complete(),
  },
  meaning: checkedPayments,
};
