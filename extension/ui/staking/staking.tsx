import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useChainLoad } from "../backend/chain-load.ts";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { IconButton } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Tabs } from "../components/tabs.tsx";
import { Governance } from "../governance/governance.tsx";
import { replaceRoute, useRoute } from "../route.ts";
import { Stake } from "./stake.tsx";

const HALVES = [
  { id: "stake", name: "Stake" },
  { id: "governance", name: "Governance" },
] as const;

interface StakingProps {
  wallet: WalletStatus;
  onApprove: (intent: Intent) => void;
}

export function Staking({ wallet, onApprove }: StakingProps): VNode {
  const account = wallet.accounts.find(({ id }) => id === wallet.account);
  return (
    <>
      {account?.isWatchOnly && <Notice>This account is watch-only, so it cannot delegate, withdraw or vote.</Notice>}
      {/* The key clears one account's figures before another's are read. */}
      <AccountStaking key={`${wallet.account} ${wallet.network}`} onApprove={onApprove} />
    </>
  );
}

function AccountStaking({ onApprove }: Pick<StakingProps, "onApprove">): VNode {
  const half = useRoute()[1] === "governance" ? "governance" : "stake";
  const staking = useChainLoad({ fresh: (now) => ask({ type: "staking", now }) });
  const Half = half === "stake" ? Stake : Governance;
  return (
    <div class="staking stack" aria-busy={staking.busy}>
      <Tabs
        label="Staking and governance"
        tabs={HALVES}
        value={half}
        onChange={(id) => replaceRoute("staking", id)}
        tools={<IconButton icon="refresh" label="Refresh" onClick={staking.reload} />}
      >
        {staking.value ? (
          <>
            <Trouble of={staking}>This may be out of date.</Trouble>
            {staking.value.isPending && <Notice role="status">A transaction is waiting for a block.</Notice>}
            <Half staking={staking.value} onApprove={onApprove} />
          </>
        ) : (
          <Loading of={staking}>Reading the chain…</Loading>
        )}
      </Tabs>
    </div>
  );
}
