// Small Plutus scripts.
import { builtin, call, constant, delay, ERROR, force, integer, lambda, script, UNIT, when } from "./flat.js";

const [add, subtract, equals] = [builtin("addInteger"), builtin("subtractInteger"), builtin("equalsInteger")];
const [byteAt, sha256, powerModulo] = [builtin("indexByteString"), builtin("sha2_256"), builtin("expModInteger")];
const [constructorOf, integerOf, itemsOf] = [builtin("unConstrData"), builtin("unIData"), builtin("unListData")];
const [sameData, serialise] = [builtin("equalsData"), builtin("serialiseData")];
const [trace, head, tail] = ["trace", "headList", "tailList"].map((name) => builtin(name, 1));
const second = builtin("sndPair", 2);

export const field = (data, position) =>
  head(Array.from({ length: position }).reduce((list) => tail(list), second(constructorOf(data))));
export const selfApplied = (body) =>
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

/** Before V3, the redeemer and the context are arguments of their own, and a spending script has its datum first. */
export function validator(version, isSpending, body, core) {
  if (version === 3)
    return script(
      3,
      lambda((context) => body(field(context, 1), context)),
      core,
    );
  const rest = lambda((redeemer) => lambda((context) => body(redeemer, context)));
  return script(version, isSpending ? lambda(() => rest) : rest, core);
}

const demand = (condition, then) =>
  when(condition, then, force(trace(constant("string", "wrong number"), delay(ERROR))));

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
  const input = call(itemAt, itemsOf(field(field(context, 0), 0)), integerOf(redeemer));
  return demand(sameData(field(input, 0), field(field(context, 2), 0)), UNIT);
});
export const COUNTS_DOWN = v3((redeemer) => countDown(integerOf(redeemer)));
/** Any change to the transaction, its own budget included, changes its cost. */
export const COSTS_BY_HASH = v3((_, context) => countDown(byteAt(sha256(serialise(context)), integer(0))));
export const LOOPS = v3(() => selfApplied((self) => call(self, self)));
export const RECURSES = v3(() => selfApplied((self) => add(integer(1), call(self, self))));
export const TRACES_FOR_EVER = v3(() =>
  selfApplied((self) => call(trace(constant("string", "a".repeat(12_000)), self), self)),
);
export const RETURNS_A_NUMBER = v3(() => integer(1));
export const NEEDS_PROTOCOL_11 = v3(() =>
  demand(equals(powerModulo(integer(2), integer(10), integer(1000)), integer(24)), UNIT),
);
/** Passes where its redeemer equals its one parameter. */
export const WANTS_PARAMETER = script(
  3,
  lambda((wanted) => lambda((context) => demand(sameData(field(context, 1), wanted), UNIT))),
);
