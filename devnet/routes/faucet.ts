import type { Payer } from "../demo.ts";
import { dispatch, HttpError, jsonBody, orBadRequest, type Reply, type Request } from "../http/router.ts";

const DEFAULT_LOVELACE = "1000000000";

/** `POST /faucet {address, lovelace?, assets?, withholdBytes?}` gives `{txId}`. */
export function faucet(payer: Payer, withhold: (txId: string) => void): (request: Request) => Reply {
  const pay = (request: Request): Reply => {
    const { address, lovelace = DEFAULT_LOVELACE, assets = {}, withholdBytes } = jsonBody(request);
    if (typeof address !== "string" || /^(addr1|stake)/.test(address))
      throw new HttpError(400, "address must be a payment address of a test network");
    if (!/^[1-9]\d*$/.test(String(lovelace))) throw new HttpError(400, "lovelace must be a positive whole number");
    const tokens = Object.entries(assets ?? {});
    if (!tokens.every(([unit, quantity]) => /^([0-9a-f]{2}){28,60}$/.test(unit) && /^[1-9]\d*$/.test(String(quantity))))
      throw new HttpError(400, "assets must give a positive whole number for each unit");
    const quantities = Object.fromEntries(tokens.map(([unit, quantity]) => [unit, BigInt(quantity)]));
    const txId = orBadRequest(() => payer(address, BigInt(String(lovelace)), quantities));
    if (withholdBytes === true) withhold(txId);
    return { status: 200, body: { txId } };
  };
  return (request) => dispatch({ "POST /faucet": pay }, "", request, new HttpError(404, "No such route"));
}
