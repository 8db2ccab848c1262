import {
  cborBody,
  dispatch,
  HttpError,
  jsonBody,
  orBadRequest,
  textReply,
  type Reply,
  type Request,
  type Routes,
} from "../http/router.ts";
import { findTransaction } from "../ledger/block.ts";
import { decode, toHex } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { inChainOrder } from "../ledger/holdings.ts";
import { nativeScriptJson } from "../ledger/output.ts";
import { EPOCH_SLOTS, parameters } from "../ledger/parameters.ts";
import type { Block, Utxo } from "../ledger/state.ts";
import { listArgument, lookUp } from "./koios-arguments.ts";
import { assetTables } from "./koios-assets.ts";
import { columnsOf } from "./koios-columns.ts";
import { governanceTables } from "./koios-governance.ts";
import { accountRow, blockPlace, blockRow, utxoRow } from "./koios-rows.ts";
import { koiosParameters } from "./parameters.ts";
import { QueryError, tableReply, type Row } from "./postgrest.ts";

export const KOIOS_PREFIX = "/api/v1";

/** Newest first. The usual queries are narrowed here, so that they do not cost a row for every block. */
function candidateBlocks({ query }: Request, { state }: View): Block[] {
  const [height, hash] = ["block_height", "hash"].map((column) => /^eq\.(.*)/.exec(query.get(column) ?? "")?.[1]);
  if (height !== undefined) return [state.blocks[Number(height)] ?? []].flat();
  if (hash !== undefined) return [state.blocksByHash.get(hash) ?? []].flat();
  const [, least = 0] = /^gte?\.(\d+)$/.exec(query.get("block_height") ?? "") ?? [];
  return state.blocks.slice(Number(least)).reverse();
}

function chainTables(chain: View): Routes<Row[]> {
  return {
    "GET /genesis": () => [
      {
        networkmagic: String(chain.networkMagic),
        networkid: "Testnet",
        systemstart: chain.clock.systemStart,
        slotlength: "1",
        epochlength: String(EPOCH_SLOTS),
        maxlovelacesupply: "45000000000000000",
        activeslotcoeff: "0.05",
        slotsperkesperiod: "129600",
        maxkesrevolutions: "62",
        securityparam: "432",
        updatequorum: "5",
        alonzogenesis: "{}",
      },
    ],
    "GET /tip": () => {
      const { hash, slot, height } = chain.tip;
      return [
        {
          hash,
          era: "Conway",
          abs_slot: slot,
          epoch_slot: slot % EPOCH_SLOTS,
          block_no: height,
          ...blockPlace(chain.tip, chain),
        },
      ];
    },
    "GET /blocks": (request) => candidateBlocks(request, chain).map((block) => blockRow(block, chain)),
    "GET /epoch_params": ({ query }) =>
      Array.from({ length: epochOf(chain.tip.slot) + 1 }, (_, epoch) => ({
        epoch_no: epoch,
        block_hash: chain.state.blocks.find(({ slot }) => epochOf(slot) >= epoch)?.hash,
        ...koiosParameters,
      }))
        .filter(({ epoch_no }) => [null, String(epoch_no)].includes(query.get("_epoch_no")))
        .reverse(),
  };
}

function ledgerTables(chain: View): Routes<Row[]> {
  const utxoRows = (request: Request, utxos: Utxo[]): Row[] => {
    const extended = jsonBody(request)._extended === true;
    return utxos.map((utxo) => utxoRow(utxo, extended, chain));
  };
  const unspentRows = (request: Request, list: string): Row[] =>
    utxoRows(
      request,
      [...listArgument(request, list)].flatMap((key) => chain.state.holdings.unspent(key)),
    );
  const txRows = (request: Request, list: string): Row[] =>
    chain.state.holdings
      .transactions(listArgument(request, list), Number(jsonBody(request)._after_block_height ?? 0))
      .map(({ tx, block }) => ({ tx_hash: tx.id, ...blockPlace(block, chain) }))
      .reverse();
  return {
    "POST /credential_utxos": (request) => unspentRows(request, "_payment_credentials"),
    "POST /address_utxos": (request) => unspentRows(request, "_addresses"),
    "POST /account_utxos": (request) => unspentRows(request, "_stake_addresses"),
    "POST /utxo_info": (request) =>
      utxoRows(
        request,
        [...listArgument(request, "_utxo_refs")].flatMap((reference) => chain.state.outputs.get(reference) ?? []),
      ),
    "POST /credential_txs": (request) => txRows(request, "_payment_credentials"),
    "POST /address_txs": (request) => txRows(request, "_addresses"),
    "POST /account_addresses": (request) => {
      const { holdings } = chain.state;
      const withEmpty = jsonBody(request)._empty === true;
      return [...listArgument(request, "_stake_addresses")].flatMap((stake) => {
        const addresses = holdings.addresses(stake).filter((address) => withEmpty || holdings.unspent(address)[0]);
        return addresses.length > 0 ? [{ stake_address: stake, addresses }] : [];
      });
    },
    "POST /account_info": (request) =>
      lookUp(request, "_stake_addresses", chain.state.accounts, (account, stake) =>
        accountRow(stake, account, chain.state),
      ),
    "POST /tx_cbor": (request) =>
      [...listArgument(request, "_tx_hashes")]
        .flatMap((hash) => findTransaction(hash, chain.state) ?? [])
        .sort(inChainOrder)
        .map(({ tx, block }) => ({
          tx_hash: tx.id,
          block_hash: block.hash,
          block_height: block.height,
          epoch_no: epochOf(block.slot),
          absolute_slot: block.slot,
          tx_timestamp: chain.clock.timeOf(block.slot),
          cbor: chain.withheld.has(tx.id) ? null : toHex(tx.bytes),
        })),
    "POST /script_info": (request) =>
      lookUp(request, "_script_hashes", chain.state.scripts, ({ type, bytes }, hash) => ({
        script_hash: hash,
        creation_tx_hash: chain.state.scriptOrigins.get(hash),
        type,
        value: type === "timelock" ? nativeScriptJson(decode(bytes)) : null,
        bytes: type === "timelock" ? null : toHex(bytes),
        size: bytes.length,
      })),
    "POST /tx_status": (request) =>
      [...listArgument(request, "_tx_hashes")].map((hash) => {
        const block = findTransaction(hash, chain.state)?.block;
        return { tx_hash: hash, num_confirmations: block ? chain.tip.height - block.height : null };
      }),
  };
}

export function koiosRoutes(chain: View): Routes<Reply> {
  const routes: Routes<Reply> = {
    "GET /cli_protocol_params": () => ({ status: 200, body: parameters }),
    "POST /submittx": (request) => ({ status: 202, body: orBadRequest(() => chain.submit(cborBody(request))) }),
  };
  const tables = [chainTables, ledgerTables, assetTables, governanceTables];
  for (const [pattern, rows] of tables.flatMap((make) => Object.entries(make(chain)))) {
    const columns = columnsOf(pattern.replace(/.*\//, ""));
    routes[pattern] = (request) => tableReply(request, rows(request), columns);
  }
  return routes;
}

const BODY_LIMIT = 5120;
const BAD_TOKEN = "Unauthorized Auth Token, Please verify your token created from https://koios.rest/Profile.html";
const NO_ROUTE = "Query not Found! Please verify syntax referring to examples from https://api.koios.rest";

export const bearerToken = ({ headers }: Request): string | undefined =>
  /^Bearer (\S+)/.exec(headers.authorization ?? "")?.[1];

export interface KoiosOptions {
  /** Applies Koios's limit on a body's size to `/submittx` too. */
  limitKoiosSubmit?: boolean;
  /** The only bearer token that Koios's routes accept. By default any is good. */
  koiosToken?: string;
}

export function koios(chain: View, { limitKoiosSubmit, koiosToken }: KoiosOptions): (request: Request) => Reply {
  const routes = koiosRoutes(chain);
  const unknownRoute = new HttpError(404, NO_ROUTE);
  return (request) => {
    const { length } = request.body;
    if (koiosToken && (bearerToken(request) ?? koiosToken) !== koiosToken) return textReply(403, BAD_TOKEN);
    if (length >= BODY_LIMIT && (limitKoiosSubmit || !request.path.endsWith("/submittx")))
      return textReply(
        413,
        `Payload too large, body length was ${length}. Please ensure your request body size is below ${BODY_LIMIT} bytes`,
      );
    try {
      return dispatch(routes, KOIOS_PREFIX, request, unknownRoute);
    } catch (error) {
      if (error instanceof QueryError)
        return { status: 400, body: { code: error.code, details: null, hint: null, message: error.message } };
      if (error instanceof HttpError && error.status === 404) return textReply(404, NO_ROUTE);
      throw error;
    }
  };
}
