import {
  cborBody,
  dispatch,
  HttpError,
  jsonBody,
  orBadRequest,
  type Reply,
  type Request,
  type Routes,
} from "../http/router.ts";
import { decode, toHex } from "../ledger/cbor.ts";
import type { Chain } from "../ledger/chain.ts";
import { epochOf } from "../ledger/clock.ts";
import { nativeScriptJson } from "../ledger/output.ts";
import { EPOCH_SLOTS, parameters } from "../ledger/parameters.ts";
import type { Utxo } from "../ledger/state.ts";
import { listArgument, lookUp } from "./koios-arguments.ts";
import { assetTables } from "./koios-assets.ts";
import { governanceTables } from "./koios-governance.ts";
import { accountRow, blockPlace, utxoRow } from "./koios-rows.ts";
import { koiosParameters } from "./parameters.ts";
import { tableReply, type Row } from "./postgrest.ts";

export const KOIOS_PREFIX = "/api/v1";

function matcher(request: Request, name: string, key: (utxo: Utxo) => string | undefined): (utxo: Utxo) => boolean {
  const wanted = listArgument(request, name);
  return (utxo) => wanted.has(key(utxo) ?? "");
}

const byCredential = (request: Request) =>
  matcher(request, "_payment_credentials", ({ address }) => address.payment?.hash);
const byAddress = (request: Request) => matcher(request, "_addresses", ({ address }) => address.text);
const byAccount = (request: Request) => matcher(request, "_stake_addresses", ({ address }) => address.stakeAddress);

function chainTables(chain: Chain): Routes<Row[]> {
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
    "GET /epoch_params": ({ query }) =>
      Array.from({ length: epochOf(chain.tip.slot) + 1 }, (_, epoch) => ({
        epoch_no: epoch,
        block_hash: chain.blocks.find(({ slot }) => epochOf(slot) >= epoch)?.hash,
        ...koiosParameters,
      }))
        .filter(({ epoch_no }) => [null, String(epoch_no)].includes(query.get("_epoch_no")))
        .reverse(),
  };
}

function ledgerTables(chain: Chain): Routes<Row[]> {
  const utxoRows = (request: Request, utxos: Utxo[]): Row[] => {
    const extended = jsonBody(request)._extended === true;
    return utxos.map((utxo) => utxoRow(utxo, extended, chain));
  };
  const txRows = (request: Request, matches: (utxo: Utxo) => boolean): Row[] => {
    const fromHeight = Number(jsonBody(request)._after_block_height ?? 0);
    return chain.state
      .touching(matches)
      .filter(({ block }) => block.height >= fromHeight)
      .map(({ tx, block }) => ({ tx_hash: tx.id, ...blockPlace(block, chain) }))
      .reverse();
  };
  const firstToShow = (scriptHash: string): string | undefined =>
    [...chain.state.transactions.values()].find(({ tx }) =>
      [...tx.scripts, ...tx.outputs.map(({ script }) => script)].some((script) => script?.hash === scriptHash),
    )?.tx.id;
  return {
    "POST /credential_utxos": (request) => utxoRows(request, chain.state.unspent(byCredential(request))),
    "POST /address_utxos": (request) => utxoRows(request, chain.state.unspent(byAddress(request))),
    "POST /account_utxos": (request) => utxoRows(request, chain.state.unspent(byAccount(request))),
    "POST /utxo_info": (request) =>
      utxoRows(request, chain.state.history(matcher(request, "_utxo_refs", ({ txId, index }) => `${txId}#${index}`))),
    "POST /credential_txs": (request) => txRows(request, byCredential(request)),
    "POST /address_txs": (request) => txRows(request, byAddress(request)),
    "POST /account_addresses": (request) => {
      const withEmpty = jsonBody(request)._empty === true;
      return [...listArgument(request, "_stake_addresses")].flatMap((stake) => {
        const outputs = chain.state.history(
          ({ address, spentBy }) => address.stakeAddress === stake && (withEmpty || !spentBy),
        );
        const addresses = [...new Set(outputs.map(({ address }) => address.text))];
        return addresses.length > 0 ? [{ stake_address: stake, addresses }] : [];
      });
    },
    "POST /account_info": (request) =>
      lookUp(request, "_stake_addresses", chain.state.accounts, (account, stake) =>
        accountRow(stake, account, chain.state),
      ),
    "POST /tx_cbor": (request) =>
      lookUp(request, "_tx_hashes", chain.state.transactions, ({ tx, block }) => ({
        tx_hash: tx.id,
        block_hash: block.hash,
        block_height: block.height,
        epoch_no: epochOf(block.slot),
        absolute_slot: block.slot,
        tx_timestamp: chain.clock.timeOf(block.slot),
        cbor: toHex(tx.bytes),
        valid_contract: tx.isValid,
      })),
    "POST /script_info": (request) =>
      lookUp(request, "_script_hashes", chain.state.scripts, ({ type, bytes }, hash) => ({
        script_hash: hash,
        creation_tx_hash: firstToShow(hash),
        type,
        value: type === "timelock" ? nativeScriptJson(decode(bytes)) : null,
        bytes: type === "timelock" ? null : toHex(bytes),
        size: bytes.length,
      })),
    "POST /tx_status": (request) =>
      [...listArgument(request, "_tx_hashes")].map((hash) => {
        const block = chain.state.transactions.get(hash)?.block;
        return { tx_hash: hash, num_confirmations: block ? chain.tip.height - block.height : null };
      }),
  };
}

export function koiosRoutes(chain: Chain): Routes<Reply> {
  const routes: Routes<Reply> = {
    "GET /cli_protocol_params": () => ({ status: 200, body: parameters }),
    "POST /submittx": (request) => ({ status: 202, body: orBadRequest(() => chain.submit(cborBody(request))) }),
  };
  const tables = [chainTables, ledgerTables, assetTables, governanceTables];
  for (const [pattern, rows] of tables.flatMap((make) => Object.entries(make(chain))))
    routes[pattern] = (request) => tableReply(request, rows(request));
  return routes;
}

/** With `limitSubmit`, the limit on a body's size holds for transactions too. */
export function koios(chain: Chain, limitSubmit: boolean): (request: Request) => Reply {
  const routes = koiosRoutes(chain);
  return (request) => {
    const limit = /^Bearer \S/.test(request.headers.authorization ?? "") ? 5120 : 1024;
    if (request.body.length > limit && (limitSubmit || !request.path.endsWith("/submittx")))
      return {
        status: 413,
        text: `Payload too large: the limit is ${limit} bytes`,
        headers: { "content-type": "text/plain" },
      };
    return dispatch(routes, KOIOS_PREFIX, request, new HttpError(404, "No such route"));
  };
}
