// Mesh does not export its CardanoSigner. The calls that it makes on cardano-sdk stand in for it.
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { bytes, loupeSigner, publicKey, sdkKey } from "../keys.ts";
import { cml, csl, loupe, sdkCore } from "../libraries.ts";
import { newUtxos } from "../outputs.ts";
import { cmlWitnessSet, cslWitnessSet, newTransaction, witnessesOf } from "../transactions.ts";

const { CborSet, Transaction, TransactionWitnessSet, VkeyWitness } = sdkCore.Serialization;

export const job: Job<string, string> = {
  title: "CardanoSigner.signTx, a 1 kB transaction",
  goal: 5,
  callsPerTurn: 25,
  newInput: () => newTransaction(newUtxos(3)),
  contenders: {
    Loupe: (tx) => loupe.CardanoSigner.signTx(tx, [loupeSigner]),
    "cardano-sdk"(tx) {
      const signature = sdkKey.sign(Transaction.fromCbor(tx).getId()).hex();
      const set = new TransactionWitnessSet();
      set.setVkeys(CborSet.fromCore([[publicKey, signature]], VkeyWitness.fromCore));
      return set.toCbor();
    },
    CSL: (tx) => cslWitnessSet(own(csl.FixedTransaction.from_bytes(bytes(tx)))),
    CML: (tx) => cmlWitnessSet(own(own(cml.Transaction.from_cbor_bytes(bytes(tx))).body())),
  },
  meaning: witnessesOf,
};
