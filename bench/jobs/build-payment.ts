// Each builder gets the same outputs as JavaScript objects, in its own form, and selects the inputs itself.
// CSL is also timed with them already in its wasm memory, which leaves out most of the work.
import { createRequire } from "node:module";
import { installPackages } from "../../scripts/lib/packages.mjs";
import type { Asset, UTxO } from "../../sdk/src/index.ts";
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { address, loupeWallet } from "../keys.ts";
import { MemoryFetcher, newUtxos } from "../outputs.ts";
import { buildWithCsl, checkedPayments, payee, toCsl } from "../payments.ts";

installPackages("tests/interop");
const require = createRequire(new URL("../../tests/interop/", import.meta.url));
const { Lucid, PROTOCOL_PARAMETERS_DEFAULT } = require("@lucid-evolution/lucid");
const { Blaze, ColdWallet, Core } = require("@blaze-cardano/sdk");
const { DEFAULT_PROTOCOL_PARAMETERS: parameters, MeshTxBuilder } = require("@meshsdk/core");

const LOVELACE = 50_000_000n;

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

let forCsl = toCsl([]);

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
    CSL: ({ utxos }) => buildWithCsl(own(toCsl(utxos)), LOVELACE),
    "CSL, preloaded": () => buildWithCsl(forCsl, LOVELACE),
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
  meaning: (tx, { utxos }) => checkedPayments(tx, utxos),
};
