// One DRep: who it says it is, and whether it still votes.
import type { DRepView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Avatar } from "../components/avatar.tsx";
import { Fact } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Fold } from "../components/lazy.tsx";
import { useLoad } from "../hooks.ts";
import { GivenName, GivenText, GivenUrl } from "../staking/given.tsx";

/** Otherwise it is one of the two standing choices, or none. */
export const isDRepId = (choice: string | null): choice is string => choice?.startsWith("drep1") ?? false;

/** Undefined until it is read, and where the backend cannot tell. */
export function useDRep(id: string): DRepView | undefined {
  return useLoad(() => ask({ type: "describeDrep", id })).value ?? undefined;
}

export function DRepHeading({ id, drep }: { id: string; drep?: DRepView }): VNode {
  return (
    <div class="listed-heading">
      <Avatar seed={id} />
      <div>
        <p>{drep?.name ? <GivenName>{drep.name}</GivenName> : <strong>A DRep</strong>}</p>
        {drep?.stake && !drep.isRetired && <small>Votes for {drep.stake} ADA</small>}
      </div>
    </div>
  );
}

/** For the DRep to whom the user delegates. */
export function DRepWarning({ drep }: { drep?: DRepView }): VNode | null {
  if (!drep?.isRetired && !drep?.isInactive) return null;
  return (
    <Notice severity="caution" code="drep">
      {drep.isRetired
        ? "Your DRep has retired, so nobody votes for your stake. Choose again under Governance, before you withdraw rewards."
        : "Your DRep has not voted for a long time, so your stake is not counted. Your rewards go on."}
    </Notice>
  );
}

/** For a screen that shows nothing else of the DRep. */
export function WarningOfDRep({ id }: { id: string }): VNode {
  return <DRepWarning drep={useDRep(id)} />;
}

export function DRepProfile({ drep }: { drep: DRepView }): VNode | null {
  const { objectives, motivations, qualifications, links, delegators } = drep;
  if (!objectives && !motivations && !qualifications && links.length === 0) return null;
  return (
    <Fold title="Profile">
      {delegators !== null && <Fact name="Delegators">{delegators.toLocaleString("en")}</Fact>}
      <GivenText about="Their aims, in their own words">{objectives}</GivenText>
      <GivenText about="Why they stand, in their own words">{motivations}</GivenText>
      <GivenText about="Their background, in their own words">{qualifications}</GivenText>
      {links.map((url, index) => (
        <GivenUrl key={index} about="An address that they give" url={url} />
      ))}
    </Fold>
  );
}
