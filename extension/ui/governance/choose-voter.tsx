import type { DRepView, Intent } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Badge } from "../components/feedback.tsx";
import { Radios } from "../components/fields.tsx";
import { Directory, DirectoryEntry } from "../staking/directory.tsx";
import type { HalfProps } from "../staking/step.tsx";
import { DRepHeading, DRepProfile } from "./drep.tsx";

const CHOICES = [
  { id: "drep", name: "A DRep", hint: "A representative votes for you" },
  { id: "abstain", name: "Always abstain", hint: "Your stake is not counted" },
  { id: "noConfidence", name: "No confidence", hint: "For a motion of no confidence, against all else" },
] as const;

const intentFor = (drep: string): Intent => ({ kind: "delegateVotes", drep });

/** Who votes for the account's stake. Nothing is chosen beforehand, as the wallet takes no side. */
export function ChooseVoter({ staking, onApprove }: HalfProps): VNode {
  const [choice, setChoice] = useState<(typeof CHOICES)[number]["id"]>();
  const entry = (drep: DRepView): VNode => (
    <DirectoryEntry
      key={drep.id}
      id={drep.id}
      current={drep.id === staking.drep ? "Your current DRep" : undefined}
      onDelegate={() => onApprove(intentFor(drep.id))}
    >
      <DRepHeading id={drep.id} drep={drep} />
      {drep.isInactive && <Badge tone="caution">Inactive: its votes are not counted</Badge>}
      <DRepProfile drep={drep} />
    </DirectoryEntry>
  );
  return (
    <>
      <Radios label="Who votes for your stake" options={CHOICES} value={choice} onChange={setChoice} />
      {choice === "drep" ? (
        <Directory
          noun="DRep"
          hint="By name, id or link. Any DRep can take any name, so check the id."
          find={(search) => ask({ type: "dreps", search })}
          page={(dreps) => dreps.map(entry)}
          intentFor={intentFor}
          onApprove={onApprove}
        />
      ) : (
        <Button look="primary" disabled={!choice} onClick={() => choice && onApprove(intentFor(choice))}>
          Continue
        </Button>
      )}
    </>
  );
}
