import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Fact, Points } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { Approval } from "../prompt/approval.tsx";
import { useLookup } from "./lookup.ts";

const intent = { kind: "tidy" } as const;

export function Tidy({ wallet, onBack }: { wallet: WalletStatus; onBack: () => void }): VNode {
  const [isReviewing, setReviewing] = useState(false);
  const quote = useLookup(`${wallet.account} ${wallet.network}`, () => ask({ type: "quote", intent }));
  if (isReviewing)
    return <Approval wallet={wallet} intent={intent} onBack={() => setReviewing(false)} onDone={onBack} />;

  const footer = (
    <Button look="primary" disabled={!quote.value?.transactions} onClick={() => setReviewing(true)}>
      Review
    </Button>
  );
  return (
    <Screen
      title="Tidy up"
      network={wallet.networks.find(({ id }) => id === wallet.network)}
      onBack={onBack}
      footer={footer}
    >
      <Points
        points={[
          ["check", "Sets 5 ADA apart as collateral, which dApps ask for, unless you have some already"],
          ["check", "Merges outputs under 5 ADA, which makes later payments cheaper"],
          ["info", "Everything stays in this account. Only the fee leaves it"],
        ]}
      />
      {quote.value?.transactions === 0 ? (
        <Notice role="status">There is nothing to tidy up.</Notice>
      ) : quote.value ? (
        <div class="card section">
          <Fact name="Transactions">{quote.value.transactions}</Fact>
          <Fact name="Network fee, in total">{quote.value.fee} ADA</Fact>
        </div>
      ) : (
        <Loading of={quote}>Working out what to merge…</Loading>
      )}
    </Screen>
  );
}
