import type { NetworkChoice } from "#background";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { AllowHosts } from "./allow-hosts.tsx";
import { urlOfChoice } from "./hosts.ts";

interface ConnectionTestProps {
  choice: NetworkChoice;
  /** Saving it failed for want of an answer. */
  wasUnreached: boolean;
}

export function ConnectionTest(props: ConnectionTestProps): VNode {
  // The key drops a result as soon as it is about another choice.
  return <Test key={JSON.stringify(props.choice)} {...props} />;
}

function Test({ choice, wasUnreached }: ConnectionTestProps): VNode {
  const action = useAction();
  const [answer, setAnswer] = useState<string>();
  const result = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (answer ?? action.error) result.current?.scrollIntoView({ block: "nearest" });
  }, [answer, action.error]);

  const test = (): unknown =>
    action.run(async () => {
      setAnswer(undefined);
      setAnswer(await ask({ type: "testNetwork", network: choice }));
    });

  return (
    <div class="stack" ref={result}>
      <Button busy={action.busy} onClick={test}>
        Test the connection
      </Button>
      <Failure {...action} />
      {answer && <Notice role="status">{answer}</Notice>}
      {!answer && (wasUnreached || action.trouble === "offline") && (
        <AllowHosts urls={[urlOfChoice(choice)]} scrollsIntoView onAllowed={test} />
      )}
    </div>
  );
}
