import type { HeadView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Amounts } from "../components/amounts.tsx";
import { Section } from "../components/data.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { dateAndTime } from "../words.ts";

interface DepositsProps {
  deposits: HeadView["deposits"];
  /** The name of the head's parent. */
  chain: string;
  onRecovered: () => void;
}

export function Deposits({ deposits, chain, onRecovered }: DepositsProps): VNode {
  const [recovered, setRecovered] = useState<string[]>([]);
  const waiting = deposits.filter(({ id }) => !recovered.includes(id));
  async function recover(id: string): Promise<void> {
    await ask({ type: "recoverDeposit", id });
    setRecovered((before) => [...before, id]);
    onRecovered();
  }
  return (
    <>
      {recovered.length > 0 && <Notice role="status">The node has paid your deposit back on {chain}.</Notice>}
      {waiting.length > 0 && (
        <Section title="Deposits that are not in the head">
          {waiting.map((deposit) => (
            <Deposit key={deposit.id} deposit={deposit} chain={chain} onRecover={() => recover(deposit.id)} />
          ))}
        </Section>
      )}
    </>
  );
}

interface DepositProps {
  deposit: HeadView["deposits"][number];
  chain: string;
  onRecover: () => Promise<void>;
}

function Deposit({ deposit: { id, amounts, deadline, canRecover }, chain, onRecover }: DepositProps): VNode {
  const action = useAction();
  const after = deadline ? dateAndTime(deadline) : "its deadline";
  return (
    <div class="card section" data-deposit={id}>
      <Amounts amounts={amounts} />
      <small>
        {canRecover
          ? `The head did not take it in time. Recover asks the node to pay it back to you on ${chain}.`
          : `Waiting for the head to take it in. If it does not, you can recover it after ${after}.`}
      </small>
      <Failure {...action} />
      {canRecover && (
        <Button look="primary" busy={action.busy} onClick={() => action.run(onRecover)}>
          Recover
        </Button>
      )}
    </div>
  );
}
