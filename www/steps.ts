// The newcomer's path: whole jobs, each made of several calls.
import { decoded, type Action, type Field, type Read, type Result } from "./action.ts";
import { parseAda } from "./ada.ts";
import { decodeAddress, decodeDataSignature, textToHex } from "./decode.ts";
import { requestFunds, requireDevnet } from "./devnet.ts";
import { addWitnesses, addWitnessSets, buildPayments } from "./payments.ts";
import { api, enable } from "./wallet.ts";

/** Nobody holds this address's key. */
export const SAMPLE_RECIPIENT = decodeAddress(`60${"5a".repeat(28)}`);
export const SAMPLE_LOVELACE = parseAda("2");
export const messageField: Field = { name: "message", label: "Message", initial: "Hello from the Loupe playground" };

export const firstSteps: Action[] = [
  {
    id: "connect",
    title: "Connect",
    about: "Ask the wallet to show this page its addresses and funds.",
    run: async () => ({ shown: decodeAddress(await (await enable([95, 103, 142])).getChangeAddress()) }),
  },
  {
    id: "faucet",
    title: "Faucet",
    about: "Get 1,000 ADA from the local devnet. It is worth nothing anywhere else.",
    async run(): Promise<Result> {
      await requireDevnet();
      return decoded(requestFunds(await api().getChangeAddress()));
    },
  },
  {
    id: "pay",
    title: "Pay",
    about: "This page builds a payment. The wallet shows it, signs it and submits it.",
    fields: [
      { name: "ada", label: "ADA", initial: "10" },
      { name: "recipient", label: "To", initial: SAMPLE_RECIPIENT },
    ],
    async run(read: Read): Promise<Result> {
      const [tx = ""] = await buildPayments(read("recipient"), parseAda(read("ada")), 1);
      return decoded(api().submitTx(addWitnesses(tx, await api().signTx(tx))));
    },
  },
];

export const furtherSteps: Action[] = [
  {
    id: "batch",
    title: "Pay a chained batch",
    about: "Three payments of 2 ADA under one prompt. Each spends the change of the one before.",
    async run(): Promise<Result> {
      const txs = await buildPayments(SAMPLE_RECIPIENT, SAMPLE_LOVELACE, 3);
      const witnessSets = await api().cip103.signTxs(txs.map((cbor) => ({ cbor })));
      return { shown: (await api().cip103.submitTxs(addWitnessSets(txs, witnessSets))).join("\n") };
    },
  },
  {
    id: "sign-message",
    title: "Sign a message",
    about: "The wallet signs it with its payment key, and this page verifies the signature.",
    fields: [messageField],
    async run(read: Read): Promise<Result> {
      const raw = await api().signData(await api().getChangeAddress(), textToHex(read("message")));
      const shown = decodeDataSignature(raw);
      if (!shown.verified) throw new Error("The signature does not verify.");
      return { shown, raw };
    },
  },
];
