import type { ComponentChildren, VNode } from "preact";

interface DashboardProps {
  balance: ComponentChildren;
  notices: ComponentChildren;
  holdings: ComponentChildren;
}

/** Home in a wide tab, where the width is for seeing more at once. */
export function Dashboard({ balance, notices, holdings }: DashboardProps): VNode {
  return (
    <div class="dashboard">
      <div class="card stack dashboard-balance">
        {balance}
        {notices}
      </div>
      <div class="card stack">{holdings}</div>
    </div>
  );
}
