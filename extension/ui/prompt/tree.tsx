// CIP-116 JSON as a tree. Nothing here recurses into a branch that is closed.
import type { ComponentChildren, VNode } from "preact";
import { Fold, Paged } from "../components/lazy.tsx";
import { counted } from "../words.ts";

export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [name: string]: Json | undefined };

/** A tree starts with about this many rows open. */
const ROWS_AT_FIRST = 60;
const ROWS_PER_LEVEL = 4;
const DEEPEST_INDENT = 10;

type Branch = [label: ComponentChildren, value: Json];
type Shape = { leaf: VNode } | { kind: string; branches: Branch[] };

const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const numbered = (items: Json[]): Branch[] => items.map((item, index) => [index, item]);

/** Boxed and quoted, so that it cannot pass for the wallet's words, and on one line, so that it cannot fake rows. */
export function Foreign({ text }: { text: string }): VNode {
  return (
    <bdi class="foreign" translate={false}>
      {JSON.stringify(text)}
    </bdi>
  );
}

function leafOf(value: Json | undefined): VNode | undefined {
  if (Array.isArray(value)) return undefined;
  if (!isObject(value)) return <code>{String(value)}</code>;
  if (typeof value.value !== "string") return undefined;
  if (value.tag === "string") return <Foreign text={value.value} />;
  if (value.tag === "bytes") return <code>#{value.value}</code>;
  return value.tag === "int" || value.tag === "integer" ? <code>{value.value}</code> : undefined;
}

/** A map's entry is labelled by its key, unless that is a tree itself. */
function entries(pairs: Json[]): Branch[] {
  return pairs.map((pair, index) => {
    const key = isObject(pair) && "key" in pair && leafOf(pair.key);
    return key ? [key, pair.value ?? null] : [index, pair];
  });
}

function shapeOf(value: Json): Shape {
  const leaf = leafOf(value);
  if (leaf) return { leaf };
  if (Array.isArray(value)) return { kind: counted(value.length, "item"), branches: entries(value) };
  const object = value as JsonObject;
  const { tag, alternative, data, contents } = object;
  if (tag === "constr" && Array.isArray(data)) return { kind: `constructor ${alternative}`, branches: numbered(data) };
  if (Array.isArray(contents)) return { kind: `${tag} of ${contents.length}`, branches: entries(contents) };
  if (tag === "datum") return shapeOf(object.value ?? null);
  return { kind: "", branches: Object.entries(object).map(([name, field]) => [labelOf(name), field ?? null]) };
}

const LABELS: Record<string, string> = { coin: "lovelace", plutus_data: "datum", "": "(no name)" };
const labelOf = (name: string): string =>
  Object.hasOwn(LABELS, name) ? String(LABELS[name]) : name.replaceAll("_", " ");

interface BranchesProps {
  branches: Branch[];
  rows: number;
  depth: number;
}

function Branches({ branches, rows, depth }: BranchesProps): VNode {
  const rowsEach = (rows - ROWS_PER_LEVEL) / branches.length;
  return (
    <ul class={depth > 0 && depth <= DEEPEST_INDENT ? "branches indented" : "branches"}>
      <Paged items={branches} as="li">
        {([label, value], index) => (
          <li key={index}>
            <Node label={label} value={value} rows={rowsEach} depth={depth + 1} />
          </li>
        )}
      </Paged>
    </ul>
  );
}

function Node({
  label,
  value,
  rows,
  depth,
}: {
  label: ComponentChildren;
  value: Json;
  rows: number;
  depth: number;
}): VNode {
  const shape = shapeOf(value);
  const row = (
    <>
      <span class="muted">{label}:</span> {"leaf" in shape ? shape.leaf : shape.kind}
    </>
  );
  if ("leaf" in shape || shape.branches.length === 0) return row;
  return (
    <Fold title={row} startsOpen={shape.branches.length <= rows}>
      <Branches branches={shape.branches} rows={rows} depth={depth} />
    </Fold>
  );
}

/** The items of a list, or the fields of an object. */
export function Tree({ value }: { value: Json }): VNode {
  const shape = shapeOf(value);
  return (
    <div class="tree">
      {"leaf" in shape ? shape.leaf : <Branches branches={shape.branches} rows={ROWS_AT_FIRST} depth={0} />}
    </div>
  );
}
