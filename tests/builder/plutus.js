// Small Plutus scripts, written as terms and encoded in the flat format.
import { hexOf } from "../support/transactions.js";

const bits = (value, width) => value.toString(2).padStart(width, "0");
const natural = (value) => (value < 128 ? bits(value, 8) : `1${bits(value % 128, 7)}${natural(value >> 7)}`);
const padded = (before) => `${before}${"1".padStart(8 - (before.length % 8), "0")}`;

// A term takes the bits so far and the variables in scope, and gives the bits with its own added.
const node =
  (head, ...parts) =>
  (before, scope) =>
    parts.reduce((written, part) => part(written, scope), before + head);
const lambda = (body) => (before, scope) => {
  const variable = (written, inner) => `${written}0000${natural(inner - scope)}`;
  return body(variable)(`${before}0010`, scope + 1);
};
const call = (target, ...values) => values.reduce((applied, value) => node("0011", applied, value), target);
const delay = (term) => node("0001", term);
const force = (term) => node("0101", term);
const constant = (type) => `01001${bits(type, 4)}0`;
const integer = (value) => node(constant(0) + natural(2 * value));
const text = (value) => (before) =>
  padded(before + constant(2)) + [value.length, ...Buffer.from(value), 0].map((byte) => bits(byte, 8)).join("");
const [UNIT, ERROR] = [node(constant(3)), node("0110")];

function builtin(tag, forces = 0) {
  const forced = Array.from({ length: forces }).reduce(force, node(`0111${bits(tag, 7)}`));
  return (...values) => call(forced, ...values);
}
const [add, subtract, equals, byteAt, sha256] = [0, 1, 7, 14, 18].map((tag) => builtin(tag));
const [constructorOf, integerOf, sameData, serialise, powerModulo] = [42, 45, 47, 51, 87].map((tag) => builtin(tag));
const [choose, trace, head, tail] = [26, 28, 33, 34].map((tag) => builtin(tag, 1));
const second = builtin(30, 2);

const when = (condition, yes, no) => force(choose(condition, delay(yes), delay(no)));
const field = (data, position) =>
  head(Array.from({ length: position }).reduce((list) => tail(list), second(constructorOf(data))));
const selfApplied = (body) =>
  call(
    lambda((self) => call(self, self)),
    lambda(body),
  );
const countDown = (start) =>
  call(
    selfApplied((self) =>
      lambda((left) => when(equals(left, integer(0)), UNIT, call(self, self, subtract(left, integer(1))))),
    ),
    start,
  );

function script(version, term) {
  const flat = padded(term([1, version === 3 ? 1 : 0, 0].map(natural).join(""), 0));
  return { type: `PlutusV${version}`, cbor: hexOf(Buffer.from(flat.match(/.{8}/g).map((byte) => parseInt(byte, 2)))) };
}

/** Before V3, the redeemer and the context are arguments of their own, and a spending script has its datum first. */
function validator(version, isSpending, body) {
  if (version === 3)
    return script(
      3,
      lambda((context) => body(field(context, 1), context)),
    );
  const rest = lambda((redeemer) => lambda((context) => body(redeemer, context)));
  return script(version, isSpending ? lambda(() => rest) : rest);
}

const demand = (condition, then) => when(condition, then, force(trace(text("wrong number"), delay(ERROR))));

/** Passes for one redeemer only. Its cost grows with its context's size, so two evaluators must agree on that. */
export const wantsNumber = (version, number, { isSpending = false } = {}) =>
  validator(version, isSpending, (redeemer, context) =>
    demand(equals(integerOf(redeemer), integer(number)), demand(sameData(context, context), UNIT)),
  );

const v3 = (body) => validator(3, false, body);

export const WANTS_THE_FEE = v3((redeemer, context) => demand(sameData(redeemer, field(field(context, 0), 3)), UNIT));
/** Its redeemer is the position of the input that it guards. */
export const WANTS_OWN_INDEX = v3((redeemer, context) => {
  const itemAt = selfApplied((self) =>
    lambda((list) =>
      lambda((left) =>
        when(equals(left, integer(0)), head(list), call(self, self, tail(list), subtract(left, integer(1)))),
      ),
    ),
  );
  const input = call(itemAt, builtin(44)(field(field(context, 0), 0)), integerOf(redeemer));
  return demand(sameData(field(input, 0), field(field(context, 2), 0)), UNIT);
});
export const COUNTS_DOWN = v3((redeemer) => countDown(integerOf(redeemer)));
/** Any change to the transaction, its own budget included, changes its cost. */
export const COSTS_BY_HASH = v3((_, context) => countDown(byteAt(sha256(serialise(context)), integer(0))));
export const LOOPS = v3(() => selfApplied((self) => call(self, self)));
export const RECURSES = v3(() => selfApplied((self) => add(integer(1), call(self, self))));
export const RETURNS_A_NUMBER = v3(() => integer(1));
export const NEEDS_PROTOCOL_11 = v3(() =>
  demand(equals(powerModulo(integer(2), integer(10), integer(1000)), integer(24)), UNIT),
);
/** Passes where its redeemer equals its one parameter. */
export const WANTS_PARAMETER = script(
  3,
  lambda((wanted) => lambda((context) => demand(sameData(field(context, 1), wanted), UNIT))),
);
