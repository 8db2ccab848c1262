import type { VNode } from "preact";
import { Points, Section } from "../components/data.tsx";
import { Question, type SiteRequest } from "./question.tsx";
import type { Warning } from "./warnings.tsx";

export function ConnectQuestion({ request }: { request: SiteRequest }): VNode {
  return (
    <Question request={request} title="Connect to this site?" approve="Connect">
      <Section title="It can">
        <Points
          points={[
            ["eye", `See the addresses and balance of ${request.account?.name}`],
            ["check", "Ask you to sign transactions and messages"],
          ]}
        />
      </Section>
      <Section title="It cannot">
        <Points
          points={[
            ["cross", "Move funds or sign without your approval"],
            ["cross", "See your phrase or your other accounts"],
          ]}
        />
      </Section>
      <p class="muted">You can disconnect it at any time, under Sites.</p>
    </Question>
  );
}

const FOR_EVER: Warning = {
  severity: "caution",
  message: "This cannot be taken back. The site keeps the key even if you disconnect it.",
};

export function AccountKeyQuestion({ request }: { request: SiteRequest }): VNode {
  return (
    <Question request={request} title="Share the account's public key?" approve="Share the key" warnings={[FOR_EVER]}>
      <Points
        points={[
          [
            "eye",
            `The site will see all the addresses and history of ${request.account?.name}, past and future, for ever`,
          ],
          ["cross", "It cannot spend or sign with this key"],
        ]}
      />
    </Question>
  );
}
