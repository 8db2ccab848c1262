// The newcomer's path: whole jobs, each made of several calls.
import { decoded, type Action, type Field, type Read, type Result } from "./action.ts";
import { parseAda, parseAmount } from "./ada.ts";
import { decodeAddress, decodeDataSignature, textToHex } from "./decode.ts";
import { requestFunds, requireDevnet, requireNoHead } from "./devnet.ts";
import { addWitnesses, addWitnessSets, buildPayments } from "./payments.ts";
import { buildOrder, buildSwap, buildTokenPayment } from "./trading.ts";
import { api, enable } from "./wallet.ts";

/** Nobody holds this address's key. */
export const SAMPLE_RECIPIENT = decodeAddress(`60${"5a".repeat(28)}`);
export const SAMPLE_LOVELACE = parseAda("2");
export const messageField: Field = { name: "message", label: "Message", initial: "Hello from the Loupe playground" };

const signAndSubmit = async (tx: string): Promise<Result> =>
  decoded(api().submitTx(addWitnesses(tx, await api().signTx(tx))));

export const firstSteps: Action[] = [
  {
    id: "connect",
    title: "Connect",
    about: "Ask the wallet to show this page its addresses and funds.",
    run: async () => ({ shown: decodeAddress(await (await enable()).getChangeAddress()) }),
  },
  {
    id: "faucet",
    title: "Faucet",
    about: "Get 1,000 ADA from the local devnet. It is worth nothing anywhere else.",
    async run(): Promise<Result> {
      await requireDevnet();
      await requireNoHead();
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
      return signAndSubmit(tx);
    },
  },
];

export const furtherSteps: Action[] = [
  {
    id: "swap",
    title: "Swap",
    about: "Buy DEMO tokens directly from a pool of 50,000 ADA, in one transaction.",
    fields: [{ name: "ada", label: "ADA", initial: "100" }],
    run: async (read) => signAndSubmit(await buildSwap(parseAda(read("ada")))),
  },
  {
    id: "order",
    title: "Place an order",
    about: "Lock ADA in a Minswap order for DEMO. No exchange runs on this chain, so it waits for ever.",
    fields: [{ name: "ada", label: "ADA", initial: "50" }],
    run: async (read) => signAndSubmit(await buildOrder(parseAda(read("ada")))),
  },
  {
    id: "pay-token",
    title: "Pay a token",
    about: "Send DEMO, with the least ADA that must go with it.",
    fields: [
      { name: "demo", label: "DEMO", initial: "12.5" },
      { name: "recipient", label: "To", initial: SAMPLE_RECIPIENT },
    ],
    run: async (read) => signAndSubmit(await buildTokenPayment(read("recipient"), parseAmount(read("demo"), "DEMO"))),
  },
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
