// Pools at Blockfrost.
import { orBadRequest, type Routes } from "../http/router.ts";
import { fromBech32, poolIdOf } from "../ledger/address.ts";
import { hashHex, toHex } from "../ledger/cbor.ts";
import { poolFigures, poolStatus } from "../ledger/pool-figures.ts";
import { readPoolTerms } from "../ledger/governance.ts";
import type { Pool } from "../ledger/state.ts";
import type { View } from "../ledger/view.ts";
import { found, page } from "./blockfrost-paging.ts";

function poolRow(id: string, pool: Pool, chain: View): object {
  const { hash, pledge, cost, margin } = readPoolTerms(pool.certificate);
  const { stake, saturation, blocks } = poolFigures(id, pool, chain.state);
  return {
    pool_id: id,
    hex: hash,
    active_stake: String(stake),
    live_stake: String(stake),
    live_saturation: saturation,
    blocks_minted: blocks,
    declared_pledge: String(pledge),
    margin_cost: margin,
    fixed_cost: String(cost),
  };
}

function metadataOf({ certificate, ticker, name, description, homepage }: Pool): object | undefined {
  const { anchor } = readPoolTerms(certificate);
  const given = Object.entries({ ticker, name, description, homepage }).map(([key, text]) => [key, text ?? null]);
  return anchor && { ...anchor, ...(Object.fromEntries(given) as object) };
}

/** Only the latest of each kind is kept, and not its transaction, so the hashes are made up. */
function updatesOf({ certificate, retiringEpoch }: Pool): { tx_hash: string; cert_index: number; action: string }[] {
  const actions = retiringEpoch === undefined ? ["registered"] : ["registered", "deregistered"];
  const hashOf = (action: string): string => hashHex(Buffer.concat([certificate, Buffer.from(action)]), 32);
  return actions.map((action) => ({ tx_hash: hashOf(action), cert_index: 0, action }));
}

export function poolRoutes(chain: View): Routes {
  const withStatus = (...wanted: string[]): [string, Pool][] =>
    [...chain.state.pools].filter(([, pool]) => wanted.includes(poolStatus(pool, chain.tip.slot)));
  const find = (text: string): [string, Pool] => {
    const id = /^[0-9a-f]{56}$/.test(text) ? poolIdOf(text) : orBadRequest(() => poolIdOf(toHex(fromBech32(text))));
    return [id, found(chain.state.pools.get(id))];
  };
  return {
    "GET /pools/extended": (request) =>
      page(request, withStatus("registered", "retiring")).map(([id, pool]) => ({
        ...poolRow(id, pool, chain),
        metadata: metadataOf(pool) ?? null,
      })),
    "GET /pools/retiring": (request) =>
      page(request, withStatus("retiring")).map(([id, pool]) => ({ pool_id: id, epoch: pool.retiringEpoch })),
    "GET /pools/:id": (_, text) => {
      const [id, pool] = find(text);
      const { vrfKey, rewardAddress, owners } = readPoolTerms(pool.certificate);
      const { share, delegators, livePledge } = poolFigures(id, pool, chain.state);
      const [registration, ...retirement] = updatesOf(pool).map((update) => update.tx_hash);
      return {
        ...poolRow(id, pool, chain),
        vrf_key: vrfKey,
        blocks_epoch: 0,
        live_size: share,
        active_size: share,
        live_delegators: delegators,
        live_pledge: String(livePledge),
        reward_account: rewardAddress,
        owners,
        registration: [registration],
        retirement,
        calidus_key: null,
      };
    },
    "GET /pools/:id/metadata": (_, text) => {
      const [id, pool] = find(text);
      const metadata = metadataOf(pool);
      return metadata ? { pool_id: id, hex: toHex(fromBech32(id)), ...metadata } : {};
    },
    "GET /pools/:id/updates": (request, text) => page(request, updatesOf(find(text)[1])),
    "GET /pools/:id/history": (request, text) => {
      const [id, pool] = find(text);
      const { share, delegators } = poolFigures(id, pool, chain.state);
      return page(request, pool.history ?? []).map(({ epoch, blocks, stake, rewards, fees }) => ({
        epoch,
        blocks,
        active_stake: String(stake),
        active_size: share,
        delegators_count: delegators,
        rewards: String(rewards + fees),
        fees: String(fees),
      }));
    },
  };
}
