// The fees and deposits, and what it all comes to.
import type { Amount, Summary, TxReview } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Fact } from "../components/data.tsx";

interface TallyProps {
  summary: Summary;
  net: Pick<TxReview, "leaves" | "arrives">;
  /** How many transactions it is for. */
  count: number;
}

export function Tally({ summary: { costs, totalTitle, collateral }, net, count }: TallyProps): VNode {
  const { leaves, arrives } = net;
  return (
    <div class="net-effect">
      {count > 1 && <h2>All {count} transactions together</h2>}
      {costs.map(({ label, ada }) => (
        <Fact key={label} name={label}>
          {ada} ADA
        </Fact>
      ))}
      <div class="total">
        <Total name={totalTitle} amounts={leaves} sign="−" />
        <Total name="Arrives in your wallet" amounts={arrives} sign="+" />
        {leaves.length + arrives.length === 0 && <Fact name="Your balance changes by">0 ADA</Fact>}
      </div>
      <Total name="Lost only if a contract refuses it" amounts={collateral} />
    </div>
  );
}

function Total({ name, amounts, sign }: { name: string; amounts: Amount[]; sign?: "+" | "−" }): VNode | null {
  if (amounts.length === 0) return null;
  return (
    <Fact name={name}>
      <Amounts amounts={amounts} sign={sign} form="compact" />
    </Fact>
  );
}
