import type { NearMiss, Recovery } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Badge, Notice } from "../components/feedback.tsx";
import { Checkbox } from "../components/fields.tsx";
import { List, Row } from "../components/list.tsx";
import { FormScreen } from "../components/screen.tsx";
import { counted } from "../words.ts";
import { MAKERS } from "./restore.tsx";
import { StepCount, type StepProps } from "./steps.tsx";

interface RecoveryProps extends StepProps {
  by: "phrase" | "backup";
  recovery: Recovery;
  submit: string;
}

/** Says what becomes of each stored wallet, before any is replaced. */
export function RecoveryReport({ by, recovery, submit, onBack, onDone }: RecoveryProps): VNode {
  const { broughtBack, leftWithoutKeys, noLongerWatched, nearMiss } = recovery;
  const [isAccepted, setAccepted] = useState(false);
  const matches = broughtBack.length > 0;
  const losesKeys = leftWithoutKeys.length > 0;
  return (
    <div class={matches ? undefined : "destructive"}>
      <FormScreen
        title={matches ? `What this ${by} brings back` : `This ${by} matches no wallet here`}
        submit={matches ? submit : `${submit} anyway`}
        disabled={losesKeys && !isAccepted}
        onBack={onBack}
        onSubmit={onDone}
      >
        <StepCount />
        {!matches && (
          <Notice severity="danger" role="alert">
            It would open a different wallet, without the funds of those below.{" "}
            {by === "backup" ? "Go back and check that it is the right file." : advice(nearMiss)}
          </Notice>
        )}
        <List label="The wallets in this browser">
          {broughtBack.map((name) => (
            <Row key={name} icon="check" title={name} subtitle={<Badge tone="accent">Comes back</Badge>} />
          ))}
          {leftWithoutKeys.map((name) => (
            <Row key={name} icon="lock" title={name} subtitle={<Badge tone="danger">Left without keys</Badge>} />
          ))}
          {noLongerWatched.map((name) => (
            <Row key={name} icon="eyeOff" title={name} subtitle={<Badge>No longer watched</Badge>} />
          ))}
        </List>
        <p class="muted">
          {losesKeys &&
            "You cannot spend from a wallet that is left without keys until you add its own phrase or backup. "}
          Nothing has changed yet. What is here now will be set aside, sealed: if the old password comes back to you,
          open it in Settings.
        </p>
        {losesKeys && (
          <Checkbox
            label={`Go on without the keys of ${counted(leftWithoutKeys.length, "wallet")}`}
            value={isAccepted}
            onChange={setAccepted}
          />
        )}
      </FormScreen>
    </div>
  );
}

function advice(nearMiss?: NearMiss): string {
  if (!nearMiss) return "Go back and check that it is the right phrase, and its passphrase if it has one.";
  const maker = MAKERS.find(({ id }) => id === nearMiss.derivation)?.name;
  const mend = nearMiss.dropsPassphrase ? `leave out the passphrase and choose “${maker}”` : `choose “${maker}”`;
  return `The same words do match “${nearMiss.wallet}” if you go back and ${mend}.`;
}
