// Reads the text form of Plutus Core, which the conformance cases are written in. It takes their syntax on trust.
import { loupe } from "../package/built.js";
import {
  builtin,
  call,
  caseOf,
  constant,
  constr,
  delay,
  ERROR,
  force,
  FREE_VARIABLE,
  lambda,
  VALUE_LAYOUT,
} from "./flat.js";

const TOKEN = /--.*|"(?:\\.|[^"\\])*"|[()[\],]|[^\s()[\],]+/g;

/** A bracket becomes the runs of items between its commas, and an atom stays text. */
function treeOf(text) {
  const open = [{ runs: [[]] }];
  for (const token of text.match(TOKEN).filter((each) => !each.startsWith("--"))) {
    const { runs } = open.at(-1);
    if (token === ",") runs.push([]);
    else if (token === ")" || token === "]") open.pop();
    else if (token === "(" || token === "[") {
      open.push({ isSquare: token === "[", runs: [[]] });
      runs.at(-1).push(open.at(-1));
    } else runs.at(-1).push(token);
  }
  return open[0].runs[0][0];
}

const runsIn = (bracket) => bracket.runs.filter((run) => run.length > 0);
const typeOf = (tree) => (typeof tree === "string" ? tree : tree.runs[0].map(typeOf));

function unescaped(quoted) {
  return quoted.slice(1, -1).replace(/\\(x[\da-f]+|o[0-7]+|\d+|.)/gi, (_, escape) => {
    const code = Number(/^[xo]/.test(escape) ? `0${escape}` : escape);
    return Number.isNaN(code) ? ({ n: "\n", t: "\t" }[escape] ?? escape) : String.fromCodePoint(code);
  });
}

function dataOf([kind, first, second]) {
  if (typeof kind !== "string") return dataOf(kind.runs[0]);
  if (kind === "I") return BigInt(first);
  if (kind === "B") return first.slice(1).toLowerCase();
  if (kind === "List") return runsIn(first).map(dataOf);
  if (kind === "Constr") return { alternative: BigInt(first), fields: runsIn(second).map(dataOf) };
  // Each key is an object of its own, since a map may have one twice.
  const entryOf = ([{ runs }]) => [{ cbor: loupe.encodeData(dataOf(runs[0])) }, dataOf(runs[1])];
  return new Map(runsIn(first).map(entryOf));
}

function valueOf(type, run) {
  const [[kind, ...parts], [tree]] = [[type].flat(), run];
  if (kind === "integer") return BigInt(tree);
  if (kind === "unit") return undefined;
  if (kind === "bool") return tree === "True";
  if (kind === "string") return unescaped(tree);
  if (kind === "data") return loupe.encodeData(dataOf(run));
  if (kind === "value") return valueOf(VALUE_LAYOUT, run);
  if (kind === "pair") return parts.map((part, position) => valueOf(part, tree.runs[position]));
  if (kind === "list" || kind === "array") return runsIn(tree).map((item) => valueOf(parts[0], item));
  return tree.replace(/^(#|0x)/, "");
}

/** A term is its keyword followed by its parts. */
function syntaxOf(tree) {
  if (typeof tree === "string") return ["var", tree];
  const [keyword, first, ...rest] = tree.runs[0];
  if (tree.isSquare) return ["apply", ...tree.runs[0].map(syntaxOf)];
  if (keyword === "con") return [keyword, typeOf(first), valueOf(typeOf(first), rest)];
  if (["lam", "constr", "builtin"].includes(keyword)) return [keyword, first, ...rest.map(syntaxOf)];
  return [keyword, ...tree.runs[0].slice(1).map(syntaxOf)];
}

export function parseProgram(text) {
  const [, core, body] = treeOf(text).runs[0];
  return { core, syntax: syntaxOf(body) };
}

/** `writeConstant` takes a type and a value, and `variables` holds those in scope by name. */
export function termOf([keyword, ...parts], writeConstant = constant, variables = {}) {
  const [first, ...rest] = parts;
  const inner = (syntax, added) => termOf(syntax, writeConstant, { ...variables, ...added });
  const each = (list) => list.map((syntax) => inner(syntax));
  if (keyword === "var") return variables[first] ?? FREE_VARIABLE;
  if (keyword === "lam") return lambda((variable) => inner(rest[0], { [first]: variable }));
  if (keyword === "con") return writeConstant(...parts);
  if (keyword === "builtin") return builtin(first)();
  if (keyword === "constr") return constr(BigInt(first), each(rest));
  if (keyword === "case") return caseOf(inner(first), each(rest));
  return { apply: call, delay, force, error: () => ERROR }[keyword](...each(parts));
}
