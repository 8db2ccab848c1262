import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { bech32Of } from "../support/keys.js";

const BECH32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
/** BIP-173's generator. Adding it anywhere in an address leaves the checksum as it was. */
const GENERATOR = [1, 29, 22, 20, 21, 29, 18];

/** Another valid address, in hex, whose text differs only at these places. */
export function imitation(address, ...places) {
  const letters = [...(address.startsWith("addr") ? address : bech32Of(address))];
  for (const place of places)
    GENERATOR.forEach((term, step) => (letters[place + step] = BECH32[BECH32.indexOf(letters[place + step]) ^ term]));
  return CSL.Address.from_bech32(letters.join("")).to_hex();
}
