import type { ActivityView, Amount, ContactView } from "#background";
import type { VNode } from "preact";
import { Amounts } from "../components/amounts.tsx";
import { Copyable, Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Icon, type IconName } from "../components/icon.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { counted } from "../words.ts";
import { Flight, type FlightActions } from "./flight.tsx";

const STATUSES: Record<ActivityView["status"], string> = {
  pending: "Waiting",
  inDoubt: "In doubt",
  confirmed: "Confirmed",
  failed: "Failed",
  unreadable: "Confirmed",
};
const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

const isToken = ({ unit }: Amount): boolean => unit !== "lovelace";
const movedNothing = ({ status, tookCollateral }: ActivityView): boolean => status === "failed" && !tookCollateral;

/** The figures of one that is not on chain are what it would move. */
function headingsOf(entry: ActivityView): { leaves: string; arrives: string; fee: string } {
  if (movedNothing(entry)) return { leaves: "Would have left", arrives: "Would have arrived", fee: "Fee, not paid" };
  if (entry.explanation !== null)
    return { leaves: "Leaves if it goes through", arrives: "Arrives if it goes through", fee: "Fee" };
  return { leaves: "Left this account", arrives: "Arrived", fee: "Fee" };
}

function whenOf({ status, date, wasSentAgain }: ActivityView): string {
  if (status === "pending") return wasSentAgain ? "Waiting, sent again" : "Waiting";
  return date ? DATES.format(new Date(date)) : STATUSES[status];
}

function kindOf({ status, tookCollateral, leaves, arrives, recipients, actions }: ActivityView): [IconName, string] {
  if (status === "unreadable") return ["info", "Unreadable"];
  if (status === "inDoubt") return ["warning", "In doubt"];
  if (status === "failed") return tookCollateral ? ["warning", "Collateral taken"] : ["cross", "Failed"];
  if (actions.length > 0) return ["staking", "Transaction"];
  if (leaves.length === 0) return arrives.length > 0 ? ["receive", "Received"] : ["activity", "No change"];
  if (arrives.length > 0) return ["refresh", "Sent and received"];
  return recipients.length > 0 ? ["send", "Sent"] : ["tidy", "Within this account"];
}

/** Tokens are only counted here. Their names are in the details, beside their fingerprints. */
function NetEffect({ amounts, sign }: { amounts: Amount[]; sign: "+" | "−" }): VNode {
  const ada = amounts.find((amount) => !isToken(amount));
  const tokens = amounts.filter(isToken).length;
  return (
    <>
      {ada && <span class={sign === "+" ? "ada gain" : "ada"}>{`${sign}${ada.quantity} ADA`}</span>}
      {tokens > 0 && <small>{`${counted(tokens, "asset")} ${sign === "+" ? "in" : "out"}`}</small>}
    </>
  );
}

interface EntryProps {
  entry: ActivityView;
  contacts: ContactView[];
}

export function Entry({ entry, contacts, ...actions }: EntryProps & FlightActions): VNode {
  const flight = <Flight entry={entry} {...actions} />;
  const needsAttention = entry.status !== "pending" || entry.wasSentAgain;
  const [icon, kind] = kindOf(entry);
  const summary = (
    <>
      <span class="thumbnail">
        <Icon name={icon} />
      </span>
      <span class="row-ends">
        <span class="two-lines">
          <strong>{kind}</strong>
          <small class={entry.status}>{whenOf(entry)}</small>
        </span>
        <span class="two-lines">
          {movedNothing(entry) ? (
            <small>Nothing moved</small>
          ) : (
            <>
              <NetEffect amounts={entry.leaves} sign="−" />
              <NetEffect amounts={entry.arrives} sign="+" />
            </>
          )}
          {entry.status === "inDoubt" && <small class="pending">if it goes through</small>}
          {entry.isDoubtful && <small class="pending">Unverified</small>}
        </span>
      </span>
    </>
  );
  return (
    <li data-transaction={entry.id} data-status={entry.status}>
      <Fold title={summary}>
        {!needsAttention && flight}
        <Details entry={entry} contacts={contacts} />
      </Fold>
      {needsAttention && flight}
    </li>
  );
}

function Details({ entry, contacts }: EntryProps): VNode {
  const { id, status, leaves, arrives, fee, recipients, actions, note, isDoubtful, tookCollateral } = entry;
  const headings = headingsOf(entry);
  const showsSigns = !movedNothing(entry);
  return (
    <>
      {status === "unreadable" && <Notice>Loupe could not read this transaction, so it has no figures.</Notice>}
      {tookCollateral && <Notice severity="danger">A script failed, and only the collateral moved.</Notice>}
      {isDoubtful && <Notice severity="caution">An input could not be verified, so these figures may be wrong.</Notice>}
      <Fact name="Status">{STATUSES[status]}</Fact>
      {fee && <Fact name={headings.fee}>{fee} ADA</Fact>}
      {leaves.length > 0 && (
        <Section title={fee ? `${headings.leaves}, fee included` : headings.leaves}>
          <Amounts amounts={leaves} sign={showsSigns ? "−" : ""} />
        </Section>
      )}
      {arrives.length > 0 && (
        <Section title={headings.arrives}>
          <Amounts amounts={arrives} sign={showsSigns ? "+" : ""} />
        </Section>
      )}
      {actions.length > 0 && (
        <Section title="Actions">
          <Paged items={actions}>{(action, index) => <p key={index}>{action}</p>}</Paged>
        </Section>
      )}
      {recipients.length > 0 && (
        <Section title="To">
          <Paged items={[...new Set(recipients)]}>
            {(address) => (
              <div key={address}>
                <strong>{contacts.find((contact) => contact.address === address)?.name}</strong>
                <Copyable what="recipient's address" text={address} />
              </div>
            )}
          </Paged>
        </Section>
      )}
      {note && (
        <Section title="Note, in the sender's words">
          <p class="token sender-note">
            <bdi>{note}</bdi>
          </p>
        </Section>
      )}
      <Section title="Transaction id">
        <Copyable what="transaction id" text={id} />
      </Section>
    </>
  );
}
