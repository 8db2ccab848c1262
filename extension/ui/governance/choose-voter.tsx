import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Fact } from "../components/data.tsx";
import { Radios } from "../components/fields.tsx";
import { Directory, GivenName } from "../staking/directory.tsx";
import type { HalfProps } from "../staking/step.tsx";

const CHOICES = [
  { id: "drep", name: "A DRep", hint: "A representative votes for you" },
  { id: "abstain", name: "Always abstain", hint: "Your stake is not counted" },
  { id: "noConfidence", name: "No confidence", hint: "For a motion of no confidence, against all else" },
] as const;

/** Who votes for the account's stake. Nothing is chosen beforehand, as the wallet takes no side. */
export function ChooseVoter({ staking, onApprove }: HalfProps): VNode {
  const [choice, setChoice] = useState<(typeof CHOICES)[number]["id"]>();
  return (
    <>
      <Radios label="Who votes for your stake" options={CHOICES} value={choice} onChange={setChoice} />
      {choice === "drep" ? (
        <Directory
          noun="DRep"
          hint="By name or id. Any DRep can take any name, so check the id."
          find={(search) => ask({ type: "dreps", search })}
          describe={({ name, stake }) => (
            <>
              {name && (
                <p>
                  <GivenName>{name}</GivenName>
                </p>
              )}
              {stake && <Fact name="Voting power">{stake} ADA</Fact>}
            </>
          )}
          current={[staking.drep]}
          intentFor={(drep) => ({ kind: "delegateVotes", drep })}
          onApprove={onApprove}
        />
      ) : (
        <Button
          look="primary"
          disabled={!choice}
          onClick={() => choice && onApprove({ kind: "delegateVotes", drep: choice })}
        >
          Continue
        </Button>
      )}
    </>
  );
}
