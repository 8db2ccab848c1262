// What a prompt says of a transaction beyond its figures.
import type { BoundView } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Fact, Section } from "../components/data.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { dateAndTime } from "../words.ts";
import { Inspection, type Reviewed } from "./inspection.tsx";

export function Actions({ lines }: { lines: string[] }): VNode {
  return <Lines title="What it does, exactly" lines={lines} />;
}

export function Notes({ notes, isOwn }: { notes: string[]; isOwn: boolean }): VNode | null {
  if (notes.length === 0) return null;
  return (
    <Section title={isOwn ? "Your note, which anyone can read" : "A note in the site's words, unchecked"}>
      <Paged items={notes} size={5}>
        {(note, index) => (
          <p key={index} class="quoted note" translate={false}>
            <bdi>{note}</bdi>
          </p>
        )}
      </Paged>
    </Section>
  );
}

export function Details(reviewed: Reviewed): VNode {
  const { leaves, arrives, signers, validFrom, validUntil } = reviewed.review;
  const hasTokens = [...leaves, ...arrives].some(({ unit }) => unit !== "lovelace");
  return (
    <>
      {hasTokens && (
        <Section title="Exact amounts">
          <Amounts amounts={leaves} sign="−" form="detailed" />
          <Amounts amounts={arrives} sign="+" form="detailed" />
        </Section>
      )}
      <div>
        {validFrom && <Fact name="Valid from">{dateOf(validFrom)}</Fact>}
        <Fact name="Valid until">{validUntil ? dateOf(validUntil) : "No time limit"}</Fact>
      </div>
      <Lines title="Signed with" lines={signers} />
      <Fold title="Inputs, scripts and raw data">
        <Inspection {...reviewed} />
      </Fold>
    </>
  );
}

function dateOf({ slot, date }: BoundView): string {
  return date == null ? `Slot ${slot}` : dateAndTime(date);
}

function Lines({ title, lines }: { title: string; lines: string[] }): VNode {
  if (lines.length === 0) return <></>;
  return (
    <Section title={title}>
      <ul class="lines">
        <Paged items={lines} size={100} as="li">
          {(line, index) => <li key={index}>{line}</li>}
        </Paged>
      </ul>
    </Section>
  );
}
