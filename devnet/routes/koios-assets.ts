import { HttpError, type Routes } from "../http/router.ts";
import { fromHex } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";
import type { Token } from "../ledger/state.ts";
import { fingerprintOf, holdersOf, mintMetadata, referenceDatumOf, registryEntry, splitUnit } from "../ledger/token.ts";
import { listArgument } from "./koios-arguments.ts";
import { dataJson } from "./koios-rows.ts";
import type { Row } from "./postgrest.ts";

/** PostgreSQL's `escape` encoding. */
function escaped(byte: number): string {
  if (byte === 0 || byte > 127) return `\\${byte.toString(8).padStart(3, "0")}`;
  return String.fromCharCode(byte).replace("\\", "\\\\");
}

function assetRow(unit: string, { first, supply, mints, burns }: Token, { state, clock }: View): Row {
  const [policy, name] = splitUnit(unit);
  const [entry, reference] = [registryEntry(unit, state), referenceDatumOf(unit, state)];
  return {
    policy_id: policy,
    asset_name: name,
    asset_name_ascii: [...fromHex(name)].map(escaped).join(""),
    fingerprint: fingerprintOf(unit),
    minting_tx_hash: first.tx.id,
    total_supply: String(supply),
    mint_cnt: mints,
    burn_cnt: burns,
    creation_time: clock.timeOf(first.block.slot),
    minting_tx_metadata: mintMetadata(unit, state) ?? null,
    token_registry_metadata: entry && { ...entry, decimals: entry.decimals ?? 0 },
    cip68_metadata: reference ? { [reference.label]: dataJson(reference.datum) } : null,
  };
}

export const assetTables = (chain: View): Routes<Row[]> => ({
  "POST /asset_info": (request) =>
    [...listArgument(request, "_asset_list")].flatMap((pair) => {
      const [policy = "", name] = pair.split(",");
      const token = name === undefined ? undefined : chain.state.tokens.get(policy + name);
      return token ? [assetRow(policy + name, token, chain)] : [];
    }),
  "GET /asset_addresses": ({ query }) => {
    const policy = query.get("_asset_policy");
    if (policy === null) throw new HttpError(404, "Could not find a function that lacks _asset_policy");
    return holdersOf(policy + (query.get("_asset_name") ?? ""), chain.state).map(({ address, quantity }) => ({
      payment_address: address.text,
      stake_address: address.stakeAddress ?? null,
      quantity: String(quantity),
    }));
  },
});
