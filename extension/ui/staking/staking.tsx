import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useChainLoad } from "../backend/chain-load.ts";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { IconButton } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Governance } from "../governance/governance.tsx";
import { Stake } from "./stake.tsx";

const HALVES = ["Stake", "Governance"] as const;

/** A review replaces this screen, and the user should come back to the half that they left. */
let lastHalf: (typeof HALVES)[number] = "Stake";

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
  const [half, setHalf] = useState(lastHalf);
  const staking = useChainLoad({ fresh: (now) => ask({ type: "staking", now }) });
  const Half = half === "Stake" ? Stake : Governance;
  return (
    <div class="staking stack" aria-busy={staking.busy}>
      <div class="halves">
        {HALVES.map((name) => (
          <button key={name} type="button" aria-pressed={name === half} onClick={() => setHalf((lastHalf = name))}>
            {name}
          </button>
        ))}
        <IconButton icon="refresh" label="Refresh" onClick={staking.reload} />
      </div>
      {staking.value ? (
        <>
          <Trouble of={staking}>This may be out of date.</Trouble>
          {staking.value.isPending && <Notice role="status">A transaction is waiting for a block.</Notice>}
          <Half staking={staking.value} onApprove={onApprove} />
        </>
      ) : (
        <Loading of={staking}>Reading the chain…</Loading>
      )}
    </div>
  );
}
