import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Card, Fact, Points } from "../components/data.tsx";
import { Empty } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { networkInView } from "../head/networks.ts";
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
    <Screen title="Tidy up" network={networkInView(wallet)} onBack={onBack} footer={footer}>
      <Points
        points={[
          ["tidy", "Merges the small pieces (outputs) of your balance, which makes later payments cheaper"],
          ["coins", "Sets 5 ADA apart as collateral, which dApps ask for, unless you have some already"],
          ["info", "Everything stays in this account. Only the fee leaves it"],
        ]}
      />
      {quote.value?.transactions === 0 ? (
        <div role="status">
          <Empty icon="check" title="There is nothing to tidy up">
            Loupe found no step that would be worth its fee.
          </Empty>
        </div>
      ) : quote.value ? (
        <Card>
          <Fact name="Outputs">
            {quote.value.outputsSpent.toLocaleString("en")} turned into {quote.value.outputsMade.toLocaleString("en")}
          </Fact>
          <Fact name="Transactions">{quote.value.transactions}</Fact>
          <Fact name="Network fee, in total">{quote.value.fee} ADA</Fact>
        </Card>
      ) : (
        <Loading of={quote}>Working out what to merge…</Loading>
      )}
    </Screen>
  );
}
