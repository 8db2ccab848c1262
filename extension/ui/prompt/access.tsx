import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Points, Section } from "../components/data.tsx";
import { AccountPicker, type Picked } from "../wallet/account-picker.tsx";
import { Question, type SiteRequest } from "./question.tsx";
import type { Warning } from "./warnings.tsx";

export function ConnectQuestion({ request, wallet }: { request: SiteRequest; wallet: WalletStatus }): VNode {
  const [picked, setPicked] = useState<Partial<Picked>>({ account: request.account?.id, network: request.network?.id });
  // Nothing takes the place of one that is hidden or removed meanwhile, since a click may be on its way.
  const account = wallet.accounts.find(({ id }) => id === picked.account);
  const network = wallet.networks.find(({ id }) => id === picked.network);
  const target = { account: account?.id ?? "", network: network?.id ?? "" };
  const isPicked = account !== undefined && network !== undefined;
  return (
    <Question
      request={{ ...request, account, network }}
      target={target}
      ready={isPicked}
      status={!isPicked && <small role="status">Choose an account and a network.</small>}
      title="Connect to this site?"
      approve="Connect"
    >
      <AccountPicker wallet={wallet} picked={target} onPick={setPicked} />
      <Section title="It can">
        <Points
          points={[
            ["eye", `See the addresses and balance of ${account?.name ?? "one account"}`],
            account?.isWatchOnly
              ? ["info", "Get no signature, since this account is watch-only"]
              : ["check", "Ask you to sign transactions and messages"],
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
