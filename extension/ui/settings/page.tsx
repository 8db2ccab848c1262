import type { NetworkView, WalletStatus } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Notice } from "../components/feedback.tsx";
import { Screen } from "../components/screen.tsx";

/** What every page of the settings hands on to its screen. */
export interface PageProps {
  network?: NetworkView;
  onBack: () => void;
}

export interface SettingsPageProps {
  wallet: WalletStatus;
  page: PageProps;
  /** Shows a screen over the settings, until it is called with undefined. */
  onOpen: (screen: VNode | undefined) => void;
  onHome: () => void;
}

/** Says that something worked, where the settings themselves would not show it. */
export function Finished({ children, ...page }: PageProps & { title: string; children: ComponentChildren }): VNode {
  const button = (
    <Button look="primary" onClick={page.onBack}>
      Done
    </Button>
  );
  return (
    <Screen {...page} footer={button}>
      <Notice role="status">{children}</Notice>
    </Screen>
  );
}
