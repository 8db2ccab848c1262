// Puts a recorded reply in the place of one of the devnet's, and starts the product on that devnet.
import { readFileSync } from "node:fs";
import { devnetFor, loupe } from "../../package/built.js";
import { dataPath } from "../../support/data.js";
import { startWallet } from "../../support/headless.js";
import { bech32Of, own, reward } from "../../support/keys.js";

export const STAKE_ADDRESS = bech32Of(reward(own.stake()));

/** `name` is the service's folder and the file's name, without its ending. */
export function load(name) {
  const { request, response } = JSON.parse(readFileSync(dataPath("replies", `${name}.json`), "utf8"));
  const [service] = name.split("/");
  // In a Blockfrost path, the address, id or hash asked about.
  const subject = request.path?.split(/[/?]/)[2];
  return { name, service, request, subject, ...response };
}

const asReply = ({ status = 200, body }) => (typeof body === "string" ? { status, text: body } : { status, body });

/** Answers the paths that end so. `reply` has a `status` and a `body`, or is a function of the request that may give one. */
export function answer(devnet, ending, reply) {
  devnet.intercept((request) => {
    const given = request.path.endsWith(ending) && (typeof reply === "function" ? reply(request) : reply);
    return given ? asReply(given) : undefined;
  });
}

export async function startProvider(t, { service }) {
  const devnet = await devnetFor(t);
  const Provider = service === "koios" ? loupe.KoiosProvider : loupe.BlockfrostProvider;
  return { devnet, provider: new Provider(devnet[`${service}Url`]) };
}

/** The extension, which has read nothing of the chain yet. */
export async function startExtension(t, { service }) {
  const started = await startWallet(t, { service });
  started.wallet.forgetChain();
  return started;
}

/** As the screens write an amount. */
export function shown(quantity, decimals = 6) {
  const [whole, fraction] = [BigInt(quantity) / 10n ** BigInt(decimals), BigInt(quantity) % 10n ** BigInt(decimals)];
  return `${whole.toLocaleString("en")}.${String(fraction).padStart(decimals, "0")}`.replace(/\.?0*$/, "");
}

export const sum = (quantities) => quantities.reduce((total, quantity) => total + BigInt(quantity), 0n);
