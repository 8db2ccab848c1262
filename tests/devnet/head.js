// A client of the stand-in head, which speaks its API by hand.
import { once } from "node:events";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import WebSocket from "ws";
import { parseExact, stringifyExact } from "../../devnet/hydra/json.ts";
import { checkAgainstSpec } from "../support/hydra-spec.js";
import { setUp } from "./actor.js";

export const VERSIONS = ["2.3.0", "1.2.0"];

export const envelope = ({ cbor }) => ({ type: "Tx ConwayEra", description: "", cborHex: cbor });
export const referenceOf = ({ txId, index }) => `${txId}#${index}`;
export const tagsOf = (messages) => messages.map(({ tag }) => tag);

export function utxoJson({ txId, index, address, assets: { lovelace, ...tokens }, inlineDatum }) {
  const value = { lovelace };
  for (const [unit, quantity] of Object.entries(tokens)) (value[unit.slice(0, 56)] ??= {})[unit.slice(56)] = quantity;
  return { [referenceOf({ txId, index })]: { address, value, inlineDatumRaw: inlineDatum } };
}

export function signDraft({ cborHex }, actor) {
  const tx = CSL.FixedTransaction.from_hex(cborHex);
  tx.sign_and_add_vkey_signature(actor.payment.secret);
  return tx.to_hex();
}

export async function connect(head, query = "") {
  const socket = new WebSocket(`${head.url.replace("http", "ws")}/${query}`);
  const unread = [];
  socket.on("message", (data) => unread.push(parseExact(data.toString())));
  await once(socket, "open");

  /** Gives the unread messages up to the first with this tag. */
  async function until(tag) {
    while (!tagsOf(unread).includes(tag)) await once(socket, "message");
    return unread.splice(0, tagsOf(unread).indexOf(tag) + 1);
  }
  const send = (command) => socket.send(typeof command === "string" ? command : stringifyExact(command));
  const ask = async (command, tag) => (send(command), (await until(tag)).at(-1));
  return { socket, until, send, ask, first: await until("Greetings") };
}

/** When the test ends, all that passed is held against api.yaml; with `badInput`, only what the head sent. */
export async function setUpHead(t, { badInput = false, idle = false, ...options } = {}) {
  const { devnet, actor } = await setUp(t);
  const head = await devnet.startHead(options);
  t.after(() => void checkAgainstSpec(head, { repliesOnly: badInput }));
  if (!idle) head.open();

  async function http(path, body, method = body === undefined ? "GET" : "POST") {
    const response = await fetch(head.url + path, { method, body: body === undefined ? body : stringifyExact(body) });
    return { status: response.status, body: parseExact(await response.text()) };
  }
  return { devnet, actor, head, http, client: await connect(head) };
}
