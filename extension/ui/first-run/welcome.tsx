import type { ComponentChildren, VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Logo } from "../components/icon.tsx";
import { Screen } from "../components/screen.tsx";
import { openInTab } from "../tab.ts";

export function Welcome({ buttons, children }: { buttons: VNode; children?: ComponentChildren }): VNode {
  return (
    <Screen footer={buttons}>
      <div class="hero">
        <Logo size={72} />
        <h1>See what you sign</h1>
        <p>Loupe is a Cardano wallet that works out, on your own device, what a transaction does to your money.</p>
      </div>
      {children}
    </Screen>
  );
}

export function PopupWelcome(): VNode {
  const button = (
    <Button look="primary" onClick={() => openInTab()}>
      Get started
    </Button>
  );
  return <Welcome buttons={button} />;
}
