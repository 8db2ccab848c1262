// A chain shows only whether a script passes. So a result is compared inside the script, which fails where it differs.
import { loupe } from "../package/built.js";
import { builtin, bytes, call, caseOf, constant, ERROR, force, integer, lambda, UNIT, when } from "./flat.js";

const EQUALS = { integer: "equalsInteger", bytestring: "equalsByteString", string: "equalsString", data: "equalsData" };
/** A `case` needs a branch for each tag up to the one that it takes. */
const MOST_BRANCHES = 1000;
const [cons, head, tail, isEmpty] = ["mkCons", "headList", "tailList", "nullList"].map((name) => builtin(name, 1));

const groupOf = (type) => /^bls12_381_G\d/.exec(type)?.[0];
const demand = (condition) => when(condition, UNIT, ERROR);
const named = (term, body) => call(lambda(body), term);
const all = (checks) => checks.reduceRight((rest, check) => named(check, () => rest), UNIT);

/** A script cannot hold a curve's point as a constant. This writes terms that make them, and notes each in `made`. */
export const withPoints = (made) => (type, value) => {
  const [kind, item] = [type].flat();
  const point = (hex) => builtin(`${groupOf(item ?? kind)}_uncompress`)(bytes(hex));
  if (!groupOf(item ?? kind)) return constant(type, value);
  const term = item ? value.reduceRight((rest, hex) => cons(point(hex), rest), constant(type, [])) : point(value);
  made.push(term);
  return term;
};

function checkConstant(type, value, given) {
  const [kind, first, second] = [type].flat();
  if (kind in EQUALS) return demand(builtin(EQUALS[kind])(given, constant(type, value)));
  if (kind === "unit") return builtin("chooseUnit", 1)(given, UNIT);
  if (kind === "bool") return value ? demand(given) : when(given, ERROR, UNIT);
  if (groupOf(kind)) return checkConstant("bytestring", value, builtin(`${groupOf(kind)}_compress`)(given));
  if (kind === "value") {
    const data = new Map(value.map(([policy, tokens]) => [policy, new Map(tokens)]));
    return checkConstant("data", loupe.encodeData(data), builtin("valueData")(given));
  }
  if (kind === "pair") {
    const [left, right] = ["fstPair", "sndPair"].map((name) => builtin(name, 2)(given));
    return all([checkConstant(first, value[0], left), checkConstant(second, value[1], right)]);
  }
  if (kind === "array") {
    const items = value.map((item, at) => checkConstant(first, item, builtin("indexArray", 1)(given, integer(at))));
    return all([checkConstant("integer", value.length, builtin("lengthOfArray", 1)(given)), ...items]);
  }
  // `mkCons` fails unless the list is of the right type.
  if (value.length === 0) return all([demand(isEmpty(given)), cons(given, constant(["list", type], []))]);
  return all([
    checkConstant(first, value[0], head(given)),
    named(tail(given), (rest) => checkConstant(type, value.slice(1), rest)),
  ]);
}

/** Gives each function a number of its own, and follows it as far as it gives values back without computing. */
export function checkOf([keyword, first, ...rest], term, numbers = []) {
  return named(term, (given) => {
    if (keyword === "con") return checkConstant(first, rest[0], given);
    if (keyword === "var") return checkConstant("integer", numbers.lastIndexOf(first), given);
    if (keyword === "lam" && isPlain(rest[0]))
      return checkOf(rest[0], call(given, integer(numbers.length)), [...numbers, first]);
    if (keyword === "delay" && isPlain(first)) return checkOf(first, force(given), numbers);
    if (keyword !== "constr" || Number(first) >= MOST_BRANCHES) return UNIT;
    const taking = (fields) =>
      fields.length < rest.length
        ? lambda((field) => taking([...fields, field]))
        : all(fields.map((field, at) => checkOf(rest[at], field, numbers)));
    // A branch that is given too few fields is still a function.
    return checkConstant("unit", undefined, caseOf(given, [...Array(Number(first)).fill(ERROR), taking([])]));
  });
}

const isPlain = ([keyword]) => ["con", "var", "lam", "delay", "constr"].includes(keyword);
