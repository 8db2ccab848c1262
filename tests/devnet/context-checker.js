// A Plutus script, written bit by bit in the flat encoding, that passes if a part of its context equals its redeemer.
import { encode } from "../../devnet/ledger/cbor.ts";

const bits = (number, width) => number.toString(2).padStart(width, "0");
const variable = (depth) => `0000${bits(depth, 8)}`;
const delay = (term) => `0001${term}`;
const lambda = (term) => `0010${term}`;
const apply = (...terms) => terms.reduce((applied, argument) => `0011${applied}${argument}`);
const force = (term) => `0101${term}`;
const builtin = (number) => `0111${bits(number, 7)}`;
const [UNIT, ERROR] = ["0100100110", "0110"];

const IF_THEN_ELSE = force(builtin(26));
const SND_PAIR = force(force(builtin(30)));
const [HEAD_LIST, TAIL_LIST] = [force(builtin(33)), force(builtin(34))];
const [UN_CONSTR_DATA, EQUALS_DATA] = [builtin(42), builtin(47)];

function field(data, index) {
  let fields = apply(SND_PAIR, apply(UN_CONSTR_DATA, data));
  for (let count = 0; count < index; count++) fields = apply(TAIL_LIST, fields);
  return apply(HEAD_LIST, fields);
}

/** `path` lists the places of the fields that lead from the context to the part. It takes no datum. */
export function contextChecker(version, path) {
  const context = variable(1);
  const redeemer = version === 3 ? field(context, 1) : variable(2);
  const isEqual = apply(EQUALS_DATA, path.reduce(field, context), redeemer);
  const check = lambda(force(apply(IF_THEN_ELSE, isEqual, delay(UNIT), delay(ERROR))));
  const term = version === 3 ? check : lambda(check);
  const padded = term + "1".padStart(8 - (term.length % 8), "0");
  const bytes = [1, version === 3 ? 1 : 0, 0, ...padded.match(/.{8}/g).map((byte) => parseInt(byte, 2))];
  return encode(Buffer.from(bytes)).toString("hex");
}
