import type { Home, WalletStatus } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { BalanceChart } from "../activity/balance-chart.tsx";
import { RecentActivity } from "../activity/recent-activity.tsx";
import { Card } from "../components/data.tsx";
import { isHead, networkInView } from "../head/networks.ts";
import { goTo } from "../route.ts";
import { StakingCard } from "../staking/staking-card.tsx";

const RECENT_ROWS = 5;

interface DashboardProps {
  wallet: WalletStatus;
  figures: Home;
  balance: ComponentChildren;
  notices: ComponentChildren;
  holdings: ComponentChildren;
}

/** Home in a wide tab. The history and the stake wait for the whole balance, so as not to hold it up. */
export function Dashboard({ wallet, figures, balance, notices, holdings }: DashboardProps): VNode {
  const { ada, tokenCount, pendingTransactions, transactionsInDoubt, isPartial, isEmpty } = figures;
  const revision = `${ada} ${tokenCount} ${pendingTransactions} ${transactionsInDoubt}`;
  const isOnChain = !isHead(networkInView(wallet));
  return (
    <div class="dashboard">
      <div class="dashboard-column">
        <div class="card stack">
          {balance}
          {isOnChain && !isEmpty && (
            <div class="dashboard-chart">{!isPartial && <BalanceChart revision={revision} />}</div>
          )}
          {notices}
        </div>
        <div class="card stack">{holdings}</div>
      </div>
      {!isPartial && (
        <div class="dashboard-column">
          {isOnChain && <StakingCard />}
          <Card title="Recent activity">
            <RecentActivity
              wallet={wallet}
              limit={RECENT_ROWS}
              revision={revision}
              onOpenAll={() => goTo("activity")}
            />
          </Card>
        </div>
      )}
    </div>
  );
}
