import { HttpError, type Routes } from "../http/router.ts";
import { Major, toHex, type Item } from "../ledger/cbor.ts";
import type { View } from "../ledger/view.ts";
import type { State, Token } from "../ledger/state.ts";
import { cip25Of, fingerprintOf, holdersOf, referenceDatumOf, registryEntry, splitUnit } from "../ledger/token.ts";
import { found, page } from "./blockfrost-paging.ts";

const PICTURE_FIELDS = ["name", "image", "mediaType", "description", "files", "src"];
const STANDARD_FIELDS = {
  222: PICTURE_FIELDS,
  333: ["name", "description", "ticker", "url", "logo", "decimals"],
  444: [...PICTURE_FIELDS, "decimals"],
};

/** The fields that CIP-68 names are decoded, and the rest stay CBOR in hex. */
function cip68Json(item: Item, standard: string[]): unknown {
  if (item.major === Major.bytes) return item.bytes.toString();
  if (item.major === Major.uint) return Number(item.int);
  if (item.major === Major.array) {
    const isPieces = item.list.length > 0 && item.list.every(({ major }) => major === Major.bytes);
    if (isPieces) return Buffer.concat(item.list.map(({ bytes }) => bytes)).toString();
    return item.list.map((member) => cip68Json(member, standard));
  }
  if (item.major !== Major.map) return toHex(item.raw);
  return Object.fromEntries(
    item.entries.map(([key, value]) => {
      const name = key.major === Major.bytes ? key.bytes.toString() : toHex(key.raw);
      return [name, standard.includes(name) ? cip68Json(value, standard) : toHex(value.raw)];
    }),
  );
}

function cip68Columns(unit: string, state: State): object | undefined {
  const reference = referenceDatumOf(unit, state);
  const isFirstConstructor = reference?.datum.major === Major.tag && reference.datum.argument === 121n;
  if (!isFirstConstructor) return undefined;
  const [fields, version, extra] = reference.datum.list;
  if (fields?.major !== Major.map || version?.major !== Major.uint) return undefined;
  return {
    onchain_metadata: cip68Json(fields, STANDARD_FIELDS[reference.label]),
    onchain_metadata_standard: version.int >= 1n && version.int <= 3n ? `CIP68v${version.int}` : null,
    onchain_metadata_extra: extra ? toHex(extra.raw) : null,
  };
}

function cip25Columns(unit: string, state: State): object {
  const metadata = cip25Of(unit, state);
  return {
    onchain_metadata: metadata?.fields ?? null,
    onchain_metadata_standard: metadata ? `CIP25v${metadata.version}` : null,
    onchain_metadata_extra: null,
  };
}

export function assetRoutes(chain: View): Routes {
  const token = (unit: string): Token => {
    if (!/^[0-9a-f]{56}([0-9a-f]{2}){0,32}$/.test(unit)) throw new HttpError(400, "Invalid or malformed asset format.");
    return found(chain.state.tokens.get(unit));
  };
  return {
    "GET /assets/:unit": (_, unit) => {
      const { first, supply, mints, burns } = token(unit);
      const [policy, name] = splitUnit(unit);
      return {
        asset: unit,
        policy_id: policy,
        asset_name: name || null,
        fingerprint: fingerprintOf(unit),
        quantity: String(supply),
        initial_mint_tx_hash: first.tx.id,
        mint_or_burn_count: mints + burns,
        ...(cip68Columns(unit, chain.state) ?? cip25Columns(unit, chain.state)),
        metadata: registryEntry(unit, chain.state),
      };
    },
    "GET /assets/:unit/addresses": (request, unit) => {
      token(unit);
      return page(request, holdersOf(unit, chain.state)).map(({ address, quantity }) => ({
        address: address.text,
        quantity: String(quantity),
      }));
    },
  };
}
