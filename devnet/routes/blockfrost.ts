import { cborBody, dispatch, HttpError, orBadRequest, type Reply, type Request, type Routes } from "../http/router.ts";
import { fromBech32, parseAddress, parseStakeAddress } from "../ledger/address.ts";
import { decode, toHex } from "../ledger/cbor.ts";
import type { Chain } from "../ledger/chain.ts";
import { epochOf } from "../ledger/clock.ts";
import { nativeScriptJson, type Script } from "../ledger/output.ts";
import { EPOCH_SLOTS } from "../ledger/parameters.ts";
import type { Account, Confirmed, Utxo } from "../ledger/state.ts";
import { assetRoutes } from "./blockfrost-assets.ts";
import { governanceRoutes } from "./blockfrost-governance.ts";
import { found, page } from "./blockfrost-paging.ts";
import { accountRow, blockPlace, blockRow, txRow, txUtxosRow, utxoRow } from "./blockfrost-rows.ts";
import { evaluationRoutes } from "./evaluate.ts";
import { withheldPayments } from "./faucet.ts";
import { blockfrostParameters } from "./parameters.ts";

export const BLOCKFROST_PREFIX = "/api/v0";

type Matcher = (output: Utxo) => boolean;

function matcherFor(text: string): Matcher {
  if (/^(addr_vkh|script)1/.test(text)) {
    const hash = toHex(fromBech32(text));
    return ({ address }) => address.payment?.hash === hash;
  }
  if (parseAddress(text).text !== text || /^(addr1|stake)/.test(text))
    throw new Error("Invalid address for this network or malformed address format.");
  return ({ address }) => address.text === text;
}

function chainRoutes(chain: Chain): Routes {
  const { clock } = chain;
  return {
    "GET /genesis": () => ({
      network_magic: chain.networkMagic,
      system_start: clock.systemStart,
      slot_length: 1,
      epoch_length: EPOCH_SLOTS,
      active_slots_coefficient: 0.05,
      update_quorum: 5,
      max_lovelace_supply: "45000000000000000",
      slots_per_kes_period: 129_600,
      max_kes_evolutions: 62,
      security_param: 432,
    }),
    "GET /blocks/latest": () => blockRow(chain.tip, chain),
    "GET /blocks/:id": (_, id) =>
      blockRow(found(chain.blocks.find(({ hash, height }) => id === hash || id === String(height))), chain),
    "GET /epochs/:epoch/parameters": (_, wanted) => {
      const epoch = wanted === "latest" ? epochOf(chain.tip.slot) : Number(wanted);
      return found(epoch <= epochOf(chain.tip.slot) ? { epoch, ...blockfrostParameters } : undefined);
    },
  };
}

function addressRoutes(chain: Chain): Routes {
  /** An address that never had an output is a 404, and one that is empty now is an empty list. */
  const seen = (text: string): Matcher => {
    const matches = orBadRequest(() => matcherFor(text));
    found(chain.state.history(matches)[0]);
    return matches;
  };
  return {
    "GET /addresses/:address/utxos": (request, address) =>
      page(request, chain.state.unspent(seen(address))).map(utxoRow),
    "GET /addresses/:address/utxos/:unit": (request, address, unit) =>
      page(
        request,
        chain.state.unspent(seen(address)).filter(({ assets }) => unit in assets),
      ).map(utxoRow),
    "GET /addresses/:address/transactions": (request, address) =>
      page(request, chain.state.touching(seen(address))).map(({ tx, block }) => ({
        tx_hash: tx.id,
        tx_index: block.transactions.indexOf(tx),
        ...blockPlace(block, chain),
      })),
  };
}

function accountRoutes(chain: Chain): Routes {
  const account = (stake: string): Account => {
    orBadRequest(() => parseStakeAddress(stake));
    return found(chain.state.accounts.get(stake));
  };
  const under = (stake: string): Matcher => {
    account(stake);
    return ({ address }) => address.stakeAddress === stake;
  };
  return {
    "GET /accounts/:stake": (_, stake) => accountRow(stake, account(stake), chain.state),
    "GET /accounts/:stake/utxos": (request, stake) => page(request, chain.state.unspent(under(stake))).map(utxoRow),
    "GET /accounts/:stake/addresses": (request, stake) => {
      const addresses = new Set(chain.state.history(under(stake)).map(({ address }) => address.text));
      return page(request, [...addresses]).map((address) => ({ address }));
    },
    "GET /accounts/:stake/registrations": (request, stake) =>
      page(request, account(stake).registrations).map(({ registered, deposit, txId, block }) => ({
        tx_hash: txId,
        action: registered ? "registered" : "deregistered",
        deposit: registered ? String(deposit) : null,
        tx_slot: block.slot,
        ...blockPlace(block, chain),
      })),
  };
}

function transactionRoutes(chain: Chain): Routes {
  const confirmed = (hash: string): Confirmed => found(chain.state.transactions.get(hash));
  const script = (hash: string): Script => found(chain.state.scripts.get(hash));
  const ifPlutus = <T>({ type, bytes }: Script, read: (bytes: Buffer) => T): T | null =>
    type === "timelock" ? null : read(bytes);
  return {
    "GET /txs/:hash": (_, hash) => txRow(confirmed(hash), chain),
    "GET /txs/:hash/cbor": (_, hash) => ({
      cbor: found(withheldPayments.has(hash) ? undefined : toHex(confirmed(hash).tx.bytes)),
    }),
    "GET /txs/:hash/utxos": (_, hash) => txUtxosRow(confirmed(hash), chain.state),
    "POST /tx/submit": (request) => orBadRequest(() => chain.submit(cborBody(request))),
    "GET /scripts/:hash": (_, hash) => ({
      script_hash: hash,
      type: script(hash).type,
      serialised_size: ifPlutus(script(hash), (bytes) => bytes.length),
    }),
    "GET /scripts/:hash/cbor": (_, hash) => ({ cbor: ifPlutus(script(hash), toHex) }),
    "GET /scripts/:hash/json": (_, hash) => ({
      json: script(hash).type === "timelock" ? nativeScriptJson(decode(script(hash).bytes)) : null,
    }),
    "GET /scripts/datum/:hash/cbor": (_, hash) => ({ cbor: found(chain.state.datums.get(hash)) }),
  };
}

export const blockfrostRoutes = (chain: Chain): Routes =>
  Object.assign(
    {},
    ...[
      chainRoutes,
      addressRoutes,
      accountRoutes,
      transactionRoutes,
      evaluationRoutes,
      assetRoutes,
      governanceRoutes,
    ].map((make) => make(chain)),
  );

/** With a `projectId`, requests that lack it are refused. */
export function blockfrost(chain: Chain, projectId?: string): (request: Request) => Reply {
  const routes = blockfrostRoutes(chain);
  return (request) => {
    if (projectId && request.headers.project_id !== projectId) throw new HttpError(403, "Invalid project token.");
    return { status: 200, body: dispatch(routes, BLOCKFROST_PREFIX, request, new HttpError(400, "Invalid path.")) };
  };
}
