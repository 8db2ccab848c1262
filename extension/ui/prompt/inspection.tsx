// All that a script can see, each part marked by how far it could be checked.
import type { Check, InputView, ScriptView, TxDetails, TxReview } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { ask } from "../background.ts";
import { Amounts } from "../components/amounts.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Icon } from "../components/icon.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { useLoad } from "../hooks.ts";
import { Foreign, Tree, type JsonObject } from "./tree.tsx";

type Verdict = [tone: "checked" | "doubtful" | "bad", words: string];

const SIGNED: Verdict = ["checked", "Covered by your signature"];
const NOT_SIGNED: Verdict = ["doubtful", "Not covered by your signature; the site can change these"];
const HASH_VERDICTS: Record<Exclude<Check, "none">, Verdict> = {
  matches: ["checked", "Matches the hash that you sign"],
  differs: ["bad", "Not what you sign: this does not match the hash"],
  withheld: ["bad", "Withheld: you sign a hash of something that is not shown"],
  unchecked: ["doubtful", "Could not be checked against the hash that you sign"],
};
const INPUT_TITLES = [
  ["spent", "Inputs"],
  ["collateral", "Collateral inputs"],
  ["reference", "Reference inputs"],
] as const;
/** The body's fields that are listed with what they resolve to. */
const SHOWN_APART = ["inputs", "collateral", "reference_inputs", "outputs"];

export interface Reviewed {
  promptId: string;
  index: number;
  review: TxReview;
}

export function Inspection({ promptId, index, review }: Reviewed): VNode {
  const details = useLoad(() => ask({ type: "details", id: promptId, index }));
  return (
    <div class="stack inspection">
      {INPUT_TITLES.map(([role, title]) => (
        <Parts key={role} title={title} items={review.inputs.filter((input) => input.role === role)}>
          {(input) => <Input input={input} />}
        </Parts>
      ))}
      <Parts title="Script results" items={review.scripts}>
        {(run) => <ScriptResult run={run} isOnSignedData={review.integrity.scriptData === "matches"} />}
      </Parts>
      {details.value ? (
        <Contents review={review} details={details.value} />
      ) : (
        <Loading of={details}>Reading the transaction…</Loading>
      )}
    </div>
  );
}

function Mark({ verdict: [tone, words] }: { verdict: Verdict }): VNode {
  return (
    <p class={`mark ${tone}`}>
      <Icon name={tone === "checked" ? "check" : "warning"} />
      {words}
    </p>
  );
}

interface PartsProps<Item> {
  title: string;
  items: Item[];
  children: (item: Item) => ComponentChildren;
}

function Parts<Item>({ title, items, children }: PartsProps<Item>): VNode | null {
  if (items.length === 0) return null;
  return (
    <Section title={title}>
      <Paged items={items}>
        {(item, index) => (
          <div key={index} class="part">
            {children(item)}
          </div>
        )}
      </Paged>
    </Section>
  );
}

function inputVerdict({ address, isVerified }: InputView): Verdict {
  if (address == null) return ["bad", "Cannot be found"];
  return isVerified ? ["checked", "Verified from its transaction"] : ["doubtful", "Rests on the backend's word"];
}

function Input({ input }: { input: InputView }): VNode {
  const { reference, address, amounts, isOurs, json } = input;
  const attached = useMemo((): JsonObject | undefined => {
    if (json == null) return undefined;
    const output: JsonObject = JSON.parse(json).output;
    return without(output, ["address", "amount"]);
  }, [json]);
  return (
    <>
      <Mark verdict={inputVerdict(input)} />
      <Amounts amounts={amounts} form="detailed" />
      {address != null && (
        <p>
          {isOurs ? "Yours, at" : "At"} <code>{address}</code>
        </p>
      )}
      <code class="muted">{reference}</code>
      {attached && <Tree value={attached} />}
    </>
  );
}

function runVerdict({ outcome }: ScriptView, isOnSignedData: boolean): Verdict {
  if (outcome === "failed") return ["bad", "Fails"];
  if (outcome === "notRun") return ["doubtful", "Could not be run"];
  return isOnSignedData ? ["checked", "Passes"] : ["doubtful", "Passes, but on data that may not be what you sign"];
}

function ScriptResult({ run, isOnSignedData }: { run: ScriptView; isOnSignedData: boolean }): VNode {
  return (
    <>
      <Mark verdict={runVerdict(run, isOnSignedData)} />
      <p>
        For {run.purpose}: <code>{run.script}</code>
      </p>
      {run.reason != null && (
        <p>
          Reason: <Foreign text={run.reason} />
        </p>
      )}
      {run.traces.length > 0 && <p class="muted">Traces, in the script's own words:</p>}
      <Paged items={run.traces}>
        {(trace, index) => (
          <p key={index}>
            <Foreign text={trace} />
          </p>
        )}
      </Paged>
    </>
  );
}

const without = (object: JsonObject, names: string[]): JsonObject =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));

function Marked({ title, verdict, value }: { title: string; verdict: Verdict; value?: JsonObject[string] }): VNode {
  return (
    <Section title={title}>
      <div class="part">
        <Mark verdict={verdict} />
        {value != null && <Tree value={value} />}
      </div>
    </Section>
  );
}

interface TransactionJson {
  body?: JsonObject;
  witness_set?: JsonObject;
  auxiliary_data?: JsonObject;
}

function Contents({ review: { id, integrity }, details }: { review: TxReview; details: TxDetails }): VNode {
  const tx = useMemo((): TransactionJson => JSON.parse(details.shownJson ?? "{}"), [details]);
  const { redeemers, plutus_data: datums, ...unsigned } = tx.witness_set ?? {};
  const scriptData = { ...(redeemers && { redeemers }), ...(datums && { datums }) };
  return (
    <>
      {tx.body ? (
        <>
          <Marked title="Outputs" verdict={SIGNED} value={tx.body.outputs} />
          <Marked title="The rest of the body" verdict={SIGNED} value={without(tx.body, SHOWN_APART)} />
        </>
      ) : (
        <Notice severity="caution">
          A part of this transaction has no JSON form, so its outputs, datums and metadata are only in the raw bytes.
        </Notice>
      )}
      {integrity.scriptData !== "none" && (
        <Marked title="Redeemers and datums" verdict={HASH_VERDICTS[integrity.scriptData]} value={scriptData} />
      )}
      {integrity.metadata !== "none" && (
        <Marked
          title="Metadata, in its author's words"
          verdict={HASH_VERDICTS[integrity.metadata]}
          value={tx.auxiliary_data}
        />
      )}
      {Object.keys(unsigned).length > 0 && (
        <Marked title="Attached scripts and signatures" verdict={NOT_SIGNED} value={unsigned} />
      )}
      <Section title="Transaction id">
        <Copyable what="transaction id" text={id} />
      </Section>
      <Section title="The whole transaction">
        {details.json != null && <Copyable what="JSON" label="CIP-116 JSON" text={details.json} />}
        <Copyable what="raw bytes" label="Raw bytes, in hex" text={details.cbor} />
        <Fold title="Show the raw bytes">
          <pre class="quoted raw" tabindex={0}>
            {details.cbor}
          </pre>
        </Fold>
      </Section>
    </>
  );
}
