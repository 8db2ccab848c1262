import { cborBody, dispatch, HttpError, orBadRequest, type Reply, type Request, type Routes } from "../http/router.ts";
import { findTransaction } from "../ledger/block.ts";
import { decode, toHex } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";
import { epochOf } from "../ledger/clock.ts";
import { nativeScriptJson, type Script } from "../ledger/output.ts";
import { EPOCH_SLOTS } from "../ledger/parameters.ts";
import type { Confirmed } from "../ledger/state.ts";
import { accountRoutes, addressRoutes } from "./blockfrost-accounts.ts";
import { assetRoutes } from "./blockfrost-assets.ts";
import { blockRoutes } from "./blockfrost-blocks.ts";
import { governanceRoutes } from "./blockfrost-governance.ts";
import { found } from "./blockfrost-paging.ts";
import { txRow, txUtxosRow } from "./blockfrost-rows.ts";
import { evaluationRoutes } from "./evaluate.ts";
import { blockfrostParameters } from "./parameters.ts";

export const BLOCKFROST_PREFIX = "/api/v0";

function chainRoutes(chain: View): Routes {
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
    "GET /epochs/:epoch/parameters": (_, wanted) => {
      const epoch = wanted === "latest" ? epochOf(chain.tip.slot) : Number(wanted);
      return found(epoch <= epochOf(chain.tip.slot) ? { epoch, ...blockfrostParameters } : undefined);
    },
  };
}

function transactionRoutes(chain: View): Routes {
  const confirmed = (hash: string): Confirmed => found(findTransaction(hash, chain.state));
  const script = (hash: string): Script => found(chain.state.scripts.get(hash));
  const ifPlutus = <T>({ type, bytes }: Script, read: (bytes: Buffer) => T): T | null =>
    type === "timelock" ? null : read(bytes);
  return {
    "GET /txs/:hash": (_, hash) => txRow(confirmed(hash), chain),
    "GET /txs/:hash/cbor": (_, hash) => ({
      cbor: found(chain.withheld.has(hash) ? undefined : toHex(confirmed(hash).tx.bytes)),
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

export const blockfrostRoutes = (chain: View): Routes =>
  Object.assign(
    {},
    ...[
      chainRoutes,
      blockRoutes,
      addressRoutes,
      accountRoutes,
      transactionRoutes,
      evaluationRoutes,
      assetRoutes,
      governanceRoutes,
    ].map((make) => make(chain)),
  );

/** With a `projectId`, requests that lack it are refused. */
export function blockfrost(routes: Routes, projectId?: string): (request: Request) => Reply {
  const unknownRoute = new HttpError(400, "Invalid path.");
  return (request) => {
    if (projectId && request.headers.project_id !== projectId) throw new HttpError(403, "Invalid project token.");
    return { status: 200, body: dispatch(routes, BLOCKFROST_PREFIX, request, unknownRoute) };
  };
}
