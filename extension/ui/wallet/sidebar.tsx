import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { Logo } from "../components/icon.tsx";
import { networkInView } from "../head/networks.ts";
import { type Section, SectionNav } from "./sections.tsx";

interface SidebarProps {
  wallet: WalletStatus;
  current: Section;
  disabled: boolean;
}

export function Sidebar({ wallet, current, disabled }: SidebarProps): VNode {
  return (
    <aside class="sidebar" aria-label="Sidebar">
      <p class="brand">
        <Logo size={28} />
        Loupe
      </p>
      <SectionNav network={networkInView(wallet)} current={current} disabled={disabled} />
    </aside>
  );
}
