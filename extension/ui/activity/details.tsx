import type { ActivityView, Party as PartyView } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Copyable, Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { Paged } from "../components/lazy.tsx";
import { Party } from "../components/party.tsx";
import { dateAndTime } from "../words.ts";
import { Order } from "./order.tsx";

const STATUSES: Record<ActivityView["status"], string> = {
  pending: "Waiting",
  inDoubt: "In doubt",
  confirmed: "Confirmed",
  failed: "Failed",
  unreadable: "Confirmed",
};

/** Whether an address was paid before says nothing beside the very payment to it. */
const BY_HISTORY: PartyView["kind"][] = ["paidBefore", "neverPaid", "notPaidLately"];

export const movedNothing = ({ status, tookCollateral }: ActivityView): boolean =>
  status === "failed" && !tookCollateral;

/** The figures of one that is not on chain are what it would move. */
function headingsOf(entry: ActivityView): { leaves: string; arrives: string; fee: string } {
  if (movedNothing(entry)) return { leaves: "Would have left", arrives: "Would have arrived", fee: "Fee, not paid" };
  if (entry.explanation !== null)
    return { leaves: "Leaves if it goes through", arrives: "Arrives if it goes through", fee: "Fee" };
  return { leaves: "Left this account", arrives: "Arrived", fee: "Fee" };
}

export function Details({ entry }: { entry: ActivityView }): VNode {
  const { id, status, leaves, arrives, fee, parties, orders, actions, note, isDoubtful, tookCollateral } = entry;
  if (entry.kind === "reward") return <RewardDetails entry={entry} />;
  const headings = headingsOf(entry);
  const showsSigns = !movedNothing(entry);
  return (
    <>
      {status === "unreadable" && <Notice>Loupe could not read this transaction, so it has no figures.</Notice>}
      {tookCollateral && <Notice severity="danger">A script failed, and only the collateral moved.</Notice>}
      {isDoubtful && <Notice severity="caution">An input could not be verified, so these figures may be wrong.</Notice>}
      <Paged items={orders}>{(order, index) => <Order key={index} order={order} />}</Paged>
      <Fact name="Status">{STATUSES[status]}</Fact>
      {entry.date && <Fact name={entry.explanation === null ? "Date" : "Sent"}>{dateAndTime(entry.date)}</Fact>}
      <AdaFact name={headings.fee} ada={fee} />
      {showsSigns && (
        <>
          <AdaFact name="Moved from rewards to balance" ada={entry.rewardsWithdrawn} />
          <AdaFact name="Deposit, comes back" ada={entry.deposit} />
          <AdaFact name="Deposit returned" ada={entry.refund} />
        </>
      )}
      {leaves.length > 0 && (
        <Section title={fee ? `${headings.leaves}, fee included` : headings.leaves}>
          <Amounts amounts={leaves} sign={showsSigns ? "−" : ""} form="detailed" />
        </Section>
      )}
      {arrives.length > 0 && (
        <Section title={headings.arrives}>
          <Amounts amounts={arrives} sign={showsSigns ? "+" : ""} form="detailed" />
        </Section>
      )}
      {actions.length > 0 && (
        <Section title="Actions">
          <Paged items={actions}>{(action, index) => <p key={index}>{action}</p>}</Paged>
        </Section>
      )}
      {entry.sender && (
        <Section title="From">
          <Party party={entry.sender} />
        </Section>
      )}
      {parties.length > 0 && (
        <Section title="To">
          <Paged items={parties}>
            {(party) => (
              <Copyable
                key={party.address}
                what="recipient's address"
                text={party.address}
                label={BY_HISTORY.includes(party.kind) ? undefined : <Party party={party} />}
              />
            )}
          </Paged>
        </Section>
      )}
      {note && (
        <Section title="Note, in the sender's words">
          <p class="activity-whole-note">
            <bdi>{note}</bdi>
          </p>
        </Section>
      )}
      <Section title="Transaction id">
        <Copyable what="transaction id" text={id} />
      </Section>
      {entry.explorerUrl && (
        <a class="activity-link" href={entry.explorerUrl} target="_blank" rel="noreferrer">
          View on Cardanoscan <Icon name="external" />
        </a>
      )}
    </>
  );
}

function RewardDetails({ entry: { date, pool } }: { entry: ActivityView }): VNode {
  return (
    <>
      <p class="muted">Rewards are paid with no transaction. They join your balance when you withdraw them.</p>
      {date && <Fact name="Paid">{dateAndTime(date)}</Fact>}
      {pool && (
        <Section title="Pool">
          <Copyable what="pool's id" text={pool} />
        </Section>
      )}
    </>
  );
}

function AdaFact({ name, ada }: { name: string; ada: string | null }): VNode | null {
  if (ada === null) return null;
  return (
    <Fact name={name}>
      <span class="private">{ada}</span> ADA
    </Fact>
  );
}
