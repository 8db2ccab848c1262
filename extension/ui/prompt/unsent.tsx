import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { AllowHosts } from "../backend/allow-hosts.tsx";
import { Trouble } from "../backend/trouble.tsx";
import { Refusal } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure, Notice, TechnicalDetail } from "../components/feedback.tsx";
import { Screen } from "../components/screen.tsx";
import { problemOf } from "../hooks.ts";
import { Navigation } from "../wallet/navigation.ts";

interface UnsentProps {
  error: Error;
  /** How many transactions were approved. Of several, the first may have gone. */
  count: number;
  /** Where they were sent, which for a deposit is not the network in view. */
  network?: NetworkView;
  onBack: () => void;
}

/** What follows a yes that did not end in "Sent". */
export function Unsent({ error, count, network, onBack }: UnsentProps): VNode {
  const ways = useContext(Navigation);
  const problem = problemOf(error);
  const wasInterrupted = error instanceof Refusal && error.wasInterrupted;

  // No way leads back to the form from here, since that is how one pays twice.
  if (problem.trouble === "inDoubt" || wasInterrupted) {
    const toActivity = (
      <Button look="primary" onClick={ways?.toActivity ?? onBack}>
        Open Activity
      </Button>
    );
    const cause = <TechnicalDetail text={problem.detail ?? error.message} />;
    return (
      <Screen title="It may still arrive" network={network} footer={toActivity}>
        <Notice severity="caution" role="alert" code="inDoubt" more={cause}>
          {wasInterrupted ? "The browser interrupted Loupe while it was sending." : "No clear answer came."} The
          transaction may have gone through.
        </Notice>
        <p>
          Look at Activity{network?.id !== ways?.network?.id && ` on ${network?.name}`} before you try again, or you
          could pay twice.
        </p>
        <AllowHosts urls={[network?.submitUrl]} />
      </Screen>
    );
  }
  const back = <Button onClick={onBack}>Go back</Button>;
  return (
    <Screen title={count === 1 ? "Not sent" : "Not sent in full"} network={network} footer={back}>
      {count === 1 ? <Trouble of={problem} /> : <Failure {...problem} />}
      {count === 1 && <p>It was not sent, so it moved nothing and cost no fee. You can go back and try again.</p>}
    </Screen>
  );
}
