// What a contract that Loupe does not know is told, as a tree with the user's keys marked.
import type { ContractDatum, DatumNode, OwnKey } from "#background";
import type { VNode } from "preact";
import { Fold } from "../components/lazy.tsx";
import { Foreign } from "./tree.tsx";

const KEY_NAMES: Record<OwnKey, string> = { payment: "payment key", stake: "stake key", drep: "voting key" };
const DEEPEST_INDENT = 8;
const keysInWords = (keys: OwnKey[]): string => keys.map((key) => `your ${KEY_NAMES[key]}`).join(" and ");

export function Datum({ datum }: { datum: ContractDatum }): VNode {
  switch (datum.type) {
    case "absent":
      return <p class="datum">The funds go with no instructions, so nothing says that they are yours.</p>;
    case "withheld":
      return <p class="datum">The site does not show the instructions that go with the funds.</p>;
    case "unreadable":
      return <p class="datum">The instructions that go with the funds cannot be read.</p>;
    case "shown":
      return (
        <div class="datum">
          <p>
            {datum.ourKeys.length === 0
              ? "None of your keys is in the instructions that go with the funds."
              : `The instructions name ${keysInWords(datum.ourKeys)}. Only the contract decides what that allows.`}
          </p>
          <Fold title="Show the instructions (datum)">
            <ul class="tree branches">
              <Node node={datum.tree} depth={0} />
            </ul>
            {datum.isCut && <small>This is only a part. All of it is under Details.</small>}
          </Fold>
        </div>
      );
  }
}

function Node({ node, depth }: { node: DatumNode; depth: number }): VNode {
  const branch = (label: string, children: DatumNode[]): VNode => (
    <li>
      <span class="muted">{label}</span>
      {children.length > 0 && (
        <ul class={depth < DEEPEST_INDENT ? "branches indented" : "branches"}>
          {children.map((child, index) => (
            <Node key={index} node={child} depth={depth + 1} />
          ))}
        </ul>
      )}
    </li>
  );
  switch (node.type) {
    case "constructor":
      return branch(`constructor ${node.index}`, node.fields);
    case "list":
    case "map":
      return branch(node.items.length > 0 ? node.type : `empty ${node.type}`, node.items);
    case "entry":
      return branch("key and value", [node.key, node.value]);
    case "cut":
      return branch(`… ${node.omitted} more`, []);
    case "integer":
      return (
        <li>
          <code>{node.value}</code>
        </li>
      );
    case "bytes":
      return (
        <li>
          {node.ourKeys.length > 0 && <mark>{keysInWords(node.ourKeys)}</mark>}{" "}
          {node.text != null && node.ourKeys.length === 0 ? <Foreign text={node.text} /> : <code>#{node.hex}</code>}
          {node.omitted > 0 && <span class="muted"> … {node.omitted} more bytes</span>}
        </li>
      );
  }
}
