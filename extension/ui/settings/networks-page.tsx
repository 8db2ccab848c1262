import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { HeadSettings } from "../head/head-settings.tsx";
import { isHead } from "../head/networks.ts";
import { openInTab } from "../tab.ts";
import { ChooseNetwork } from "../wallet/choose-network.tsx";
import { NetworkCard } from "./network-card.tsx";
import type { SettingsPageProps } from "./page.tsx";

export function NetworksPage({ wallet, page, onOpen }: SettingsPageProps): VNode {
  const chooseNetwork = (
    <ChooseNetwork
      onBack={page.onBack}
      submit="Use this network"
      networks={wallet.networks}
      onChoose={(network, keepsFormer) => ask({ type: "setNetwork", network, keepsFormer }).then(page.onBack)}
    />
  );
  return (
    <>
      {wallet.networks
        .filter((network) => !isHead(network))
        .map((network) => (
          <NetworkCard key={network.id} wallet={wallet} network={network} onOpen={onOpen} onBack={page.onBack} />
        ))}
      <Button onClick={() => onOpen(chooseNetwork)}>Add or change a network</Button>
      <HeadSettings
        heads={wallet.networks.filter(isHead)}
        page={page}
        onOpen={onOpen}
        onAdd={() => openInTab("add-head")}
      />
    </>
  );
}
