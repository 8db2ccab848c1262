import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ask } from "../background.ts";
import { IconButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { Icon, Logo } from "../components/icon.tsx";
import { Screen } from "../components/screen.tsx";
import { useAction } from "../hooks.ts";
import { openInTab } from "../tab.ts";
import { ChooseNetwork } from "./choose-network.tsx";
import { Home } from "./home.tsx";
import { Settings } from "./settings.tsx";
import { Sites } from "./sites.tsx";
import { Unlock } from "./unlock.tsx";

const TABS = [
  { id: "home", name: "Home", title: undefined },
  { id: "sites", name: "Sites", title: "Connected sites" },
  { id: "settings", name: "Settings", title: "Settings" },
] as const;

type Place = (typeof TABS)[number]["id"] | "network";

export function Wallet({ wallet }: { wallet: WalletStatus }): VNode {
  const [place, setPlace] = useState<Place>("home");
  const locking = useAction();
  const network = wallet.networks.find(({ id }) => id === wallet.network);

  if (!wallet.unlocked) {
    return (
      <Unlock network={network}>
        <div class="hero">
          <Logo size={72} />
          <h1>Loupe is locked</h1>
        </div>
      </Unlock>
    );
  }
  if (place === "network") {
    return (
      <ChooseNetwork
        submit="Use this network"
        onBack={() => setPlace("settings")}
        onChoose={(choice) => ask({ type: "setNetwork", network: choice }).then(() => setPlace("home"))}
      />
    );
  }

  const tools = (
    <>
      <span class="popup-only">
        <IconButton icon="expand" label="Open in a tab" onClick={openInTab} />
      </span>
      <IconButton icon="lock" label="Lock" onClick={() => locking.run(() => ask({ type: "lock" }))} />
    </>
  );
  const tabs = (
    <nav>
      {TABS.map(({ id, name }) => (
        <button key={id} type="button" aria-current={id === place ? "page" : undefined} onClick={() => setPlace(id)}>
          <Icon name={id} />
          {name}
        </button>
      ))}
    </nav>
  );
  return (
    <Screen title={TABS.find(({ id }) => id === place)?.title} network={network} tools={tools} footer={tabs}>
      <Failure error={locking.error} />
      {place === "home" && <Home wallet={wallet} />}
      {place === "sites" && <Sites wallet={wallet} />}
      {place === "settings" && <Settings wallet={wallet} onChooseNetwork={() => setPlace("network")} />}
    </Screen>
  );
}
