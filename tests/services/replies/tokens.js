// Replies about a token, and who holds it.
import assert from "node:assert/strict";
import { bech32Of, own } from "../../support/keys.js";
import { answer, shown, startExtension } from "./recorded.js";

const GATEWAY = "https://gateway.example";
const HELD = 123_456_789n;

/** Without a name in its metadata, a token goes by its own: as text if it is that, else as hex. */
function ownName({ asset_name }) {
  if (!asset_name) return "(no name)";
  const text = Buffer.from(asset_name, "hex").toString();
  return /^[ -~]*$/.test(text) ? text : asset_name;
}

function pictureOf({ image, logo }) {
  const cid = [image]
    .flat()
    .join("")
    .match(/^ipfs:\/\/(?:ipfs\/)?(\w{46,})$/)?.[1];
  return cid ? `${GATEWAY}/ipfs/${cid}` : logo ? `data:image/png;base64,${logo}` : null;
}

export async function token(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const { asset, fingerprint, metadata, onchain_metadata } = reply.body;
  devnet.fund(own.address(), { [asset]: HELD });
  answer(devnet, `/assets/${asset}`, reply);
  await wallet.screen("setGateway", { url: GATEWAY });
  await wallet.screen("home", { now: true });
  const [view] = await wallet.screen("describeTokens", { units: [asset] });
  const stated = metadata ?? onchain_metadata ?? {};
  assert.deepEqual(view, {
    ...view,
    isDescribed: true,
    fingerprint,
    name: stated.name || ownName(reply.body),
    ticker: stated.ticker ?? null,
    quantity: shown(HELD, stated.decimals ?? 0),
    picture: pictureOf(stated),
  });
}

const HANDLE_POLICY = "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a";

/** Given as the holders of a handle, with each address replaced by one on the test network. */
export async function holders(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const addressAt = (index) => bech32Of(own.address(own.external(index)));
  const body = reply.status === 200 ? reply.body.map((row, at) => ({ ...row, address: addressAt(at) })) : reply.body;
  answer(devnet, `${HANDLE_POLICY}000de140${Buffer.from("alice").toString("hex")}/addresses`, { ...reply, body });
  const payee = wallet.screen("readPayee", { text: "$alice" });
  if (body.length === 1) return assert.equal((await payee).address, body[0].address);
  const reasons = { 200: "no single holder", 400: body.message, 404: "No one holds" };
  await assert.rejects(payee, { [reply.status === 400 ? "detail" : "message"]: new RegExp(reasons[reply.status]) });
}
