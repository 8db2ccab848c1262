import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Button } from "../components/button.tsx";
import { Points } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Logo } from "../components/icon.tsx";
import { Screen } from "../components/screen.tsx";
import { openInTab } from "../tab.ts";

export function Welcome({ buttons, children }: { buttons: VNode; children?: ComponentChildren }): VNode {
  return (
    <Screen footer={buttons}>
      <div class="hero">
        <Logo size={64} />
        <h1>See what you sign</h1>
        <p>A wallet for ADA and Cardano's tokens.</p>
      </div>
      {children ?? (
        <Points
          points={[
            ["search", "Before you approve anything, it works out on this device what that does to your money."],
            ["key", "There is no sign-up. Your keys stay in this browser, and only you can get them back."],
            ["edit", "For a new wallet, have a pen and paper ready. If you have a recovery phrase, restore it."],
          ]}
        />
      )}
    </Screen>
  );
}

/** For the popup and the side panel. The first run is in a tab, which a click elsewhere does not close. */
export function PopupWelcome(): VNode {
  const button = (
    <Button look="primary" onClick={() => openInTab()}>
      Get started
    </Button>
  );
  return <Welcome buttons={button} />;
}

const bringForward = (window: number): unknown =>
  chrome.windows.update(window, { focused: true }).catch(() => undefined);

/** A window that a site opened is no place to learn to type a phrase into. It waits for the tab, and then asks. */
export function PromptWelcome({ origin, decline }: { origin: string; decline: VNode }): VNode {
  useLayoutEffect(() => () => void bringForward(chrome.windows.WINDOW_ID_CURRENT), []);
  async function start(): Promise<void> {
    bringForward((await chrome.tabs.create({ url: chrome.runtime.getURL("wallet.html") })).windowId);
  }
  const buttons = (
    <div class="row">
      {decline}
      <Button look="primary" onClick={start}>
        Get started
      </Button>
    </div>
  );
  return (
    <Welcome buttons={buttons}>
      <Notice>
        <strong class="origin">{origin}</strong> wants to connect. Set up a wallet first, in a tab. Leave this window
        open, and it will then ask you.
      </Notice>
    </Welcome>
  );
}
