// Every call of the API, one by one. Arguments go to the wallet as typed, so that its errors can be tried too.
import type { DataSignature, Pages, Paginate, WalletApi, WalletEvents } from "../injected/api.ts";
import { decoded, words, type Action, type Field, type Read, type Result } from "./action.ts";
import { parseAda } from "./ada.ts";
import {
  decodeAccountKey,
  decodeAddress,
  decodeDataSignature,
  decodeKey,
  decodeUtxo,
  decodeValue,
  decodeWitnesses,
  textToHex,
} from "./decode.ts";
import { addWitnessSets, buildPayments, valueHex } from "./payments.ts";
import { messageField, SAMPLE_LOVELACE, SAMPLE_RECIPIENT } from "./steps.ts";
import { api, enable, provider } from "./wallet.ts";

const call = (title: string, about: string, run: Action["run"], ...fields: Field[]): Action => ({
  id: `call-${title.replace(".", "-")}`,
  title,
  about,
  run,
  fields,
});

const each = (decode: (item: string) => unknown) => (items: string[] | null) => items?.map(decode);

const pageFields: Field[] = [
  { name: "page", label: "Page", hint: "From 0; empty for all" },
  { name: "limit", label: "Limit", initial: "10" },
];
const amountField: Field = { name: "amount", label: "Amount", hint: "Lovelace or CBOR; empty for 5 ADA" };
const partialField: Field = { name: "partial", label: "partialSign", initial: "false" };
const unsignedField: Field = { name: "txs", label: "CBOR", hint: "Empty for a sample" };
const signedField: Field = { name: "txs", label: "CBOR", hint: "Empty for what was last signed here" };
const eventField: Field = { name: "event", label: "Event", initial: "accountChange" };

const paginate = (read: Read): Paginate | undefined =>
  read("page") ? { page: Number(read("page")), limit: Number(read("limit")) } : undefined;

let lastSigned: string[] = [];

async function sign(
  read: Read,
  samples: number,
  signAll: (txs: string[], partialSign: boolean) => Promise<string[]>,
): Promise<string[]> {
  const txs = read("txs") ? words(read("txs")) : await buildPayments(SAMPLE_RECIPIENT, SAMPLE_LOVELACE, samples);
  const witnessSets = await signAll(txs, JSON.parse(read("partial")));
  lastSigned = addWitnessSets(txs, witnessSets);
  return witnessSets;
}

function toSubmit(read: Read): string[] {
  const txs = read("txs") ? words(read("txs")) : lastSigned;
  if (txs.length === 0) throw new Error("Sign a transaction first, or paste one.");
  return txs;
}

const signTxs = (title: string, find: () => WalletApi["signTxs"]): Action =>
  call(
    title,
    "Signs several transactions under one prompt. Part them with spaces.",
    (read) =>
      decoded(
        sign(read, 2, (txs, partialSign) => find()(txs.map((cbor) => ({ cbor, partialSign })))),
        each(decodeWitnesses),
      ),
    unsignedField,
    partialField,
  );

const getCollateral = (title: string, find: () => WalletApi["getCollateral"]): Action =>
  call(
    title,
    "Up to three outputs of plain ADA that cover the amount, or null.",
    (read) => decoded(read("amount") ? find()({ amount: read("amount") }) : find()(), each(decodeUtxo)),
    amountField,
  );

const signData = (
  title: string,
  usual: string,
  run: (signer: string, payload: string) => Promise<DataSignature>,
): Action =>
  call(
    title,
    "Signs a message, which is not a transaction.",
    (read) => decoded(run(read("signer"), textToHex(read("message"))), decodeDataSignature),
    { name: "signer", label: "Signer", hint: `Hex or bech32; empty for ${usual}` },
    messageField,
  );

async function readPages(
  read: Read,
  snapshot: (limit: number) => Promise<Pages>,
  decode: (item: string) => unknown,
): Promise<Result> {
  const pages = await snapshot(Number(read("limit")));
  const raw = [];
  if (read("page")) raw.push(await pages.getPage(Number(read("page"))));
  else for await (const page of pages) raw.push(page);
  return { shown: { numPages: pages.numPages, pages: raw.map(each(decode)) }, raw };
}

/** The page shows what the wallet's events bring, as the `detail` of "message" events here. */
export const eventLog = new EventTarget();
const listeners = new Map<string, (detail?: unknown) => void>();

async function subscribe(method: "on" | "off", event: string): Promise<Result> {
  const report = (value?: unknown): void =>
    void eventLog.dispatchEvent(new CustomEvent("message", { detail: `${event} ${JSON.stringify(value) ?? ""}` }));
  const listener = listeners.get(event) ?? report;
  listeners.set(event, listener);
  api().experimental[method](event as keyof WalletEvents, listener);
  return { shown: `${method === "on" ? "Listening" : "No longer listening"} to ${event}` };
}

export const callGroups: Record<string, Action[]> = {
  "window.cardano.loupe": [
    call("properties", "What a dApp can see before it connects.", async () => {
      const { name, apiVersion, supportedExtensions, icon } = provider();
      return { shown: { name, apiVersion, supportedExtensions, icon } };
    }),
    call("isEnabled", "Whether enable would succeed without a prompt.", () => decoded(provider().isEnabled())),
    call(
      "enable",
      "Connects, and shows the extensions granted.",
      async (read) => decoded((await enable(words(read("cips")).map(Number))).getExtensions()),
      { name: "cips", label: "Extensions", initial: "95, 103, 104, 142" },
    ),
  ],
  "CIP-30": [
    call("getExtensions", "The extensions granted.", () => decoded(api().getExtensions())),
    call("getNetworkId", "1 on mainnet, 0 on a test network.", () => decoded(api().getNetworkId())),
    call("getBalance", "The sum of all outputs.", () => decoded(api().getBalance(), decodeValue)),
    call(
      "getUtxos",
      "All outputs, or a few that cover an amount; null if none do.",
      (read) =>
        decoded(
          api().getUtxos(read("ada") ? valueHex(parseAda(read("ada"))) : undefined, paginate(read)),
          each(decodeUtxo),
        ),
      { name: "ada", label: "ADA", hint: "Empty for all" },
      ...pageFields,
    ),
    getCollateral("getCollateral", () => api().getCollateral),
    call(
      "getUsedAddresses",
      "Addresses seen on chain.",
      (read) => decoded(api().getUsedAddresses(paginate(read)), each(decodeAddress)),
      ...pageFields,
    ),
    call("getUnusedAddresses", "Addresses not yet seen on chain.", () =>
      decoded(api().getUnusedAddresses(), each(decodeAddress)),
    ),
    call("getChangeAddress", "Where change should go.", () => decoded(api().getChangeAddress(), decodeAddress)),
    call("getRewardAddresses", "The account's stake addresses.", () =>
      decoded(api().getRewardAddresses(), each(decodeAddress)),
    ),
    call(
      "signTx",
      "Gives the new witnesses of a transaction.",
      (read) =>
        decoded(
          sign(read, 1, async (txs, partial) => [await api().signTx(txs.join(" "), partial)]).then(String),
          decodeWitnesses,
        ),
      unsignedField,
      partialField,
    ),
    signTxs("signTxs", () => api().signTxs),
    signData("signData", "the change address", async (signer, payload) =>
      api().signData(signer || (await api().getChangeAddress()), payload),
    ),
    call(
      "submitTx",
      "Sends a signed transaction, and gives its id.",
      (read) => decoded(api().submitTx(toSubmit(read)[0] ?? "")),
      signedField,
    ),
  ],
  "CIP-95: governance": [
    call("cip95.getPubDRepKey", "The account's DRep key.", () => decoded(api().cip95.getPubDRepKey(), decodeKey)),
    call("cip95.getRegisteredPubStakeKeys", "Stake keys that are registered.", () =>
      decoded(api().cip95.getRegisteredPubStakeKeys(), each(decodeKey)),
    ),
    call("cip95.getUnregisteredPubStakeKeys", "Stake keys that are not.", () =>
      decoded(api().cip95.getUnregisteredPubStakeKeys(), each(decodeKey)),
    ),
    signData("cip95.signData", "the DRep", async (signer, payload) =>
      api().cip95.signData(signer || decodeKey(await api().cip95.getPubDRepKey()).hash, payload),
    ),
  ],
  "CIP-103: batches": [
    signTxs("cip103.signTxs", () => api().cip103.signTxs),
    call(
      "cip103.submitTxs",
      "Sends each in turn. If any fails, it throws the list of ids and errors.",
      (read) => decoded(api().cip103.submitTxs(toSubmit(read))),
      signedField,
    ),
  ],
  "CIP-104 and CIP-142": [
    call("cip104.getAccountPub", "The key from which all of the account's addresses follow.", async () => {
      const { cip104 } = api();
      if (!cip104) throw new Error("Call enable with extension 104 first.");
      return decoded(cip104.getAccountPub(), decodeAccountKey);
    }),
    call("cip142.getNetworkMagic", "Tells the test networks apart. The devnet is 42.", () =>
      decoded(api().cip142.getNetworkMagic()),
    ),
  ],
  Experimental: [
    call("experimental.getBalanceDetails", "Spendable funds, rewards and deposits.", () =>
      decoded(api().experimental.getBalanceDetails(), (parts) =>
        Object.fromEntries(Object.entries(parts).map(([name, value]) => [name, decodeValue(value)])),
      ),
    ),
    call(
      "experimental.paginateUtxos",
      "Pages over a snapshot of the outputs.",
      (read) => readPages(read, api().experimental.paginateUtxos, decodeUtxo),
      ...pageFields,
    ),
    call(
      "experimental.paginateUsedAddresses",
      "Pages over a snapshot of the used addresses.",
      (read) => readPages(read, api().experimental.paginateUsedAddresses, decodeAddress),
      ...pageFields,
    ),
    getCollateral("experimental.getCollateral", () => api().experimental.getCollateral),
    signTxs("experimental.signTxs", () => api().experimental.signTxs),
    call(
      "experimental.on",
      "Listens to accountChange, networkChange or disconnect.",
      (read) => subscribe("on", read("event")),
      eventField,
    ),
    call("experimental.off", "Stops listening.", (read) => subscribe("off", read("event")), eventField),
  ],
};
