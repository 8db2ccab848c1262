import type { Notice as Finding, Part } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { LinkButton } from "../components/button.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { useAction } from "../hooks.ts";
import { counted } from "../words.ts";

const NOUNS: Record<Part, string> = {
  wallet: "wallet",
  account: "account",
  network: "network",
  head: "Hydra head",
  site: "connected site",
  contact: "contact",
  hiddenToken: "hidden token",
  setting: "setting",
};

function inWords(finding: Finding): string {
  switch (finding.kind) {
    case "unreadable":
      return `${counted(finding.count, NOUNS[finding.part])} could not be read.`;
    case "walletCorrected":
      return `The accounts of “${finding.wallet}” did not match its keys. They have been put right.`;
    case "walletRecovered":
      return `One of your wallets was missing. It is back, as “${finding.wallet}”.`;
    case "walletRemoved":
      return `“${finding.wallet}” was not added by you, and has been taken out.`;
    case "walletUnproven":
      return `“${finding.wallet}”`;
  }
}

interface Topic {
  code: string;
  kinds: Finding["kind"][];
  severity: "caution" | "danger";
  headline: string;
  advice: string;
}

const TOPICS: Topic[] = [
  {
    code: "altered",
    kinds: ["walletCorrected", "walletRecovered", "walletRemoved"],
    severity: "danger",
    headline: "Loupe's stored data was altered or damaged.",
    advice:
      "Your recovery phrases' addresses are right again. One that you or a site got earlier may not have been yours, so check those that you gave out, and your contacts and networks. Some sites may have to connect again. If you cannot explain this, have this computer checked for malware.",
  },
  {
    code: "unreadable",
    kinds: ["unreadable"],
    severity: "caution",
    headline: "Part of Loupe's stored data is damaged.",
    advice: "The rest is as it was, and the damaged part is kept. Add again what you miss, or restore a backup.",
  },
  {
    code: "unproven",
    kinds: ["walletUnproven"],
    severity: "caution",
    headline: "Loupe now guards watch-only wallets against changes, but cannot vouch for those from before:",
    advice: "Check that you added each, and that its address is the one you expect. If not, remove it in Settings.",
  },
];

/** What the background found wrong with the stored data. Each stays until the user says that they have read it. */
export function Notices({ findings }: { findings: Finding[] }): VNode {
  return (
    <>
      {TOPICS.map((topic) => {
        const own = findings.filter(({ kind }) => topic.kinds.includes(kind));
        return own.length > 0 && <TopicNotice key={topic.code} topic={topic} findings={own} />;
      })}
    </>
  );
}

function TopicNotice({ topic, findings }: { topic: Topic; findings: Finding[] }): VNode {
  const action = useAction();
  const acknowledge = (): unknown => action.run(() => ask({ type: "acknowledge", notices: findings }));
  const more = (
    <>
      <ul class="bullets">
        {findings.map(inWords).map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ul>
      <p>{topic.advice}</p>
      <LinkButton busy={action.busy} onClick={acknowledge}>
        I have read this
      </LinkButton>
    </>
  );
  return (
    <>
      <Notice severity={topic.severity} role="status" code={topic.code} more={more}>
        <strong>{topic.headline}</strong>
      </Notice>
      <Failure {...action} />
    </>
  );
}
