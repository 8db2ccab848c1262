// CSL and CML have no wallet. They do the least that one must: fetch each input and check its address.
import type { UTxO } from "../../sdk/src/index.ts";
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { address, bytes, loupeWallet, meshWallet } from "../keys.ts";
import { cml, csl } from "../libraries.ts";
import { MemoryFetcher, newUtxos } from "../outputs.ts";
import { cmlWitnessSet, cslWitnessSet, newTransaction, witnessesOf } from "../transactions.ts";

const fetcher = new MemoryFetcher();
const [ours, meshs] = [await loupeWallet(fetcher), await meshWallet(fetcher)];

async function checkOwner(txHash: string, index: number): Promise<void> {
  const spent = (await fetcher.fetchUTxOs(txHash)).find(({ input }) => input.outputIndex === index);
  if (spent?.output.address !== address) throw new Error("An input is not the wallet's.");
}

export const job: Job<{ tx: string; utxos: UTxO[] }, string> = {
  title: "wallet.signTx, inputs resolved",
  goal: 5,
  standIns: ["CSL", "CML"],
  callsPerTurn: 5,
  newInput() {
    const utxos = newUtxos(3);
    return { tx: newTransaction(utxos), utxos };
  },
  prepare: ({ utxos }) => (fetcher.utxos = utxos),
  contenders: {
    Loupe: ({ tx }) => ours.signTx(tx),
    Mesh: ({ tx }) => meshs.signTx(tx),
    async CSL({ tx }) {
      const decoded = own(csl.FixedTransaction.from_bytes(bytes(tx)));
      const inputs = own(own(decoded.body()).inputs());
      for (let at = 0; at < inputs.len(); at++) {
        const input = own(inputs.get(at));
        await checkOwner(own(input.transaction_id()).to_hex(), input.index());
      }
      return cslWitnessSet(decoded);
    },
    async CML({ tx }) {
      const body = own(own(cml.Transaction.from_cbor_bytes(bytes(tx))).body());
      const inputs = own(body.inputs());
      for (let at = 0; at < inputs.len(); at++) {
        const input = own(inputs.get(at));
        await checkOwner(own(input.transaction_id()).to_hex(), Number(input.index()));
      }
      return cmlWitnessSet(body);
    },
  },
  meaning: witnessesOf,
};
