// CSL and CML have no wallet. They encode what the fetcher gives, and the balance is summed for them in BigInt.
import type { UTxO } from "../../sdk/src/index.ts";
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { address, loupeWallet, meshWallet } from "../keys.ts";
import { cml, csl } from "../libraries.ts";
import { cmlValue, cslValue, MemoryFetcher, newUtxos, total } from "../outputs.ts";

const fetcher = new MemoryFetcher();
const [ours, meshs] = [await loupeWallet(fetcher), await meshWallet(fetcher)];
const [cslAddress, cmlAddress] = [csl.Address.from_bech32(address), cml.Address.from_bech32(address)];

const held = (): Promise<UTxO[]> => fetcher.fetchAddressUTxOs(address);
const balance = async () => total((await held()).flatMap(({ output }) => output.amount));

function cslUtxo({ input, output }: UTxO): string {
  const source = own(csl.TransactionInput.new(own(csl.TransactionHash.from_hex(input.txHash)), input.outputIndex));
  const content = own(csl.TransactionOutput.new(cslAddress, cslValue(output.amount)));
  return own(csl.TransactionUnspentOutput.new(source, content)).to_hex();
}

function cmlUtxo({ input, output }: UTxO): string {
  const source = own(
    cml.TransactionInput.new(own(cml.TransactionHash.from_hex(input.txHash)), BigInt(input.outputIndex)),
  );
  const content = own(cml.TransactionOutput.new(cmlAddress, cmlValue(output.amount)));
  return own(cml.TransactionUnspentOutput.new(source, content)).to_cbor_hex();
}

export const job: Job<UTxO[], [string[], string]> = {
  title: "getUtxos and getBalance, 1,000 outputs",
  goal: 5,
  standIns: ["CSL", "CML"],
  newInput: () => newUtxos(1000),
  prepare: (utxos) => (fetcher.utxos = utxos),
  contenders: {
    Loupe: async () => [await ours.getUtxos(), await ours.getBalance()],
    Mesh: async () => [await meshs.getUtxos(), await meshs.getBalance()],
    CSL: async () => [(await held()).map(cslUtxo), cslValue(await balance()).to_hex()],
    CML: async () => [(await held()).map(cmlUtxo), cmlValue(await balance()).to_cbor_hex()],
  },
  meaning: ([utxos, value]) => [utxos.toSorted(), own(csl.Value.from_hex(value)).to_json()],
};
