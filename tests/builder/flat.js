// Plutus terms, encoded in the flat format. A term takes the bits so far and the number of variables in scope, and
// gives the bits with its own added.
import { hexOf } from "../support/transactions.js";

/** In the order of their tags. */
const BUILTINS = `
  addInteger subtractInteger multiplyInteger divideInteger quotientInteger remainderInteger modInteger equalsInteger
  lessThanInteger lessThanEqualsInteger appendByteString consByteString sliceByteString lengthOfByteString
  indexByteString equalsByteString lessThanByteString lessThanEqualsByteString sha2_256 sha3_256 blake2b_256
  verifyEd25519Signature appendString equalsString encodeUtf8 decodeUtf8 ifThenElse chooseUnit trace fstPair sndPair
  chooseList mkCons headList tailList nullList chooseData constrData mapData listData iData bData unConstrData unMapData
  unListData unIData unBData equalsData mkPairData mkNilData mkNilPairData serialiseData verifyEcdsaSecp256k1Signature
  verifySchnorrSecp256k1Signature bls12_381_G1_add bls12_381_G1_neg bls12_381_G1_scalarMul bls12_381_G1_equal
  bls12_381_G1_compress bls12_381_G1_uncompress bls12_381_G1_hashToGroup bls12_381_G2_add bls12_381_G2_neg
  bls12_381_G2_scalarMul bls12_381_G2_equal bls12_381_G2_compress bls12_381_G2_uncompress bls12_381_G2_hashToGroup
  bls12_381_millerLoop bls12_381_mulMlResult bls12_381_finalVerify keccak_256 blake2b_224 integerToByteString
  byteStringToInteger andByteString orByteString xorByteString complementByteString readBit writeBits replicateByte
  shiftByteString rotateByteString countSetBits findFirstSetBit ripemd_160 expModInteger dropList lengthOfArray
  listToArray indexArray bls12_381_G1_multiScalarMul bls12_381_G2_multiScalarMul insertCoin lookupCoin unionValue
  valueContains valueData unValueData scaleValue`.match(/\w+/g);

const TYPE_TAGS = {
  ...{ integer: [0], bytestring: [1], string: [2], unit: [3], bool: [4], data: [8], value: [13] },
  ...{ bls12_381_G1_element: [9], bls12_381_G2_element: [10], list: [7, 5], pair: [7, 7, 6], array: [7, 12] },
};
/** A `value` is written as this is. */
export const VALUE_LAYOUT = ["list", ["pair", "bytestring", ["list", ["pair", "bytestring", "integer"]]]];

const bits = (value, width) => value.toString(2).padStart(width, "0");
const padded = (before) => `${before}${"1".padStart(8 - (before.length % 8), "0")}`;

function natural(value) {
  const binary = value.toString(2);
  const groups = bits(value, 7 * Math.ceil(binary.length / 7)).match(/.{7}/g);
  return groups.reduceRight((written, group, position) => `${written}${position > 0 ? 1 : 0}${group}`, "");
}

const node =
  (head, ...parts) =>
  (before, scope) =>
    parts.reduce((written, part) => part(written, scope), before + head);
const listOf = (parts) => node("", ...parts.map((part) => node("1", part)), node("0"));

function chunked(bytes) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / 255) }, (_, at) =>
    bytes.subarray(255 * at, 255 * (at + 1)),
  );
  const written = [...chunks.flatMap((chunk) => [chunk.length, ...chunk]), 0].map((byte) => bits(byte, 8)).join("");
  return (before) => padded(before) + written;
}

function literal(type, value) {
  const [kind, ...parts] = [type].flat();
  if (kind === "integer") return node(natural(value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value)));
  if (kind === "unit") return node("");
  if (kind === "bool") return node(value ? "1" : "0");
  if (kind === "string") return chunked(Buffer.from(value));
  if (kind === "value") return literal(VALUE_LAYOUT, value);
  if (kind === "pair") return node("", ...parts.map((part, position) => literal(part, value[position])));
  if (kind === "list" || kind === "array") return listOf(value.map((item) => literal(parts[0], item)));
  return chunked(Buffer.from(value, "hex"));
}

/** A type is a name, or a list such as `["pair", "integer", "bool"]`. Bytes and data are given as hex. */
export function constant(type, value) {
  const tags = [type].flat(Infinity).flatMap((name) => TYPE_TAGS[name]);
  return node("0100", listOf(tags.map((tag) => node(bits(tag, 4)))), literal(type, value));
}

export const integer = (value) => constant("integer", value);
export const bytes = (hex) => constant("bytestring", hex);
export const [UNIT, ERROR] = [constant("unit"), node("0110")];
export const FREE_VARIABLE = (before, scope) => `${before}0000${natural(scope + 1)}`;

export const lambda = (body) => (before, scope) => {
  const variable = (written, inner) => `${written}0000${natural(inner - scope)}`;
  return body(variable)(`${before}0010`, scope + 1);
};
export const call = (target, ...values) => values.reduce((applied, value) => node("0011", applied, value), target);
export const delay = (term) => node("0001", term);
export const force = (term) => node("0101", term);
export const constr = (tag, fields) => node(`1000${natural(tag)}`, listOf(fields));
export const caseOf = (scrutinee, branches) => node("1001", scrutinee, listOf(branches));

/** Gives a function that applies it, once it has been forced so many times. */
export function builtin(name, forces = 0) {
  if (!BUILTINS.includes(name)) throw new Error(`There is no builtin ${name}.`);
  const forced = Array.from({ length: forces }).reduce(force, node(`0111${bits(BUILTINS.indexOf(name), 7)}`));
  return (...values) => call(forced, ...values);
}

export const when = (condition, yes, no) => force(builtin("ifThenElse", 1)(condition, delay(yes), delay(no)));
/** Evaluates a term, and gives unit. */
export const discard = (term) =>
  call(
    lambda(() => UNIT),
    term,
  );

/** `core` is the version of Plutus Core. */
export function script(version, term, core = version === 3 ? "1.1.0" : "1.0.0") {
  const flat = padded(term(core.split(".").map(Number).map(natural).join(""), 0));
  return { type: `PlutusV${version}`, cbor: hexOf(Buffer.from(flat.match(/.{8}/g).map((byte) => parseInt(byte, 2)))) };
}
