import type { ActivityView, Amount, ContactView } from "#background";
import type { VNode } from "preact";
import { Amounts, Copyable, Fact, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Icon, type IconName } from "../components/icon.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { counted } from "../words.ts";

const STATUSES = { pending: "Pending", confirmed: "Confirmed", failed: "Script failed", unreadable: "Confirmed" };
const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

const isToken = ({ unit }: Amount): boolean => unit !== "lovelace";

function kindOf({ status, leaves, arrives, recipients, actions }: ActivityView): [IconName, string] {
  if (status === "unreadable") return ["info", "Unreadable"];
  if (status === "failed") return ["warning", "Collateral taken"];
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

export function Entry({ entry, contacts }: { entry: ActivityView; contacts: ContactView[] }): VNode {
  const [icon, kind] = kindOf(entry);
  const summary = (
    <>
      <span class="thumbnail">
        <Icon name={icon} />
      </span>
      <span class="row-ends">
        <span class="two-lines">
          <strong>{kind}</strong>
          <small class={entry.status}>{entry.date ? DATES.format(new Date(entry.date)) : STATUSES.pending}</small>
        </span>
        <span class="two-lines">
          <NetEffect amounts={entry.leaves} sign="−" />
          <NetEffect amounts={entry.arrives} sign="+" />
          {entry.isDoubtful && <small class="pending">Unverified</small>}
        </span>
      </span>
    </>
  );
  return (
    <li data-transaction={entry.id} data-status={entry.status}>
      <Fold title={summary}>
        <Details entry={entry} contacts={contacts} />
      </Fold>
    </li>
  );
}

function Details({ entry, contacts }: { entry: ActivityView; contacts: ContactView[] }): VNode {
  const { id, status, leaves, arrives, fee, recipients, actions, note, isDoubtful } = entry;
  return (
    <>
      {status === "unreadable" && <Notice>Loupe could not read this transaction, so it has no figures.</Notice>}
      {status === "failed" && <Notice severity="danger">A script failed, and only the collateral moved.</Notice>}
      {isDoubtful && <Notice severity="caution">An input could not be verified, so these figures may be wrong.</Notice>}
      <Fact name="Status">{STATUSES[status]}</Fact>
      {fee && <Fact name="Fee">{fee} ADA</Fact>}
      {leaves.length > 0 && (
        <Section title={fee ? "Left this account, fee included" : "Left this account"}>
          <Amounts amounts={leaves} sign="−" />
        </Section>
      )}
      {arrives.length > 0 && (
        <Section title="Arrived">
          <Amounts amounts={arrives} sign="+" />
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
