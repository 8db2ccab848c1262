import type { NetworkView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Points } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { FormScreen } from "../components/screen.tsx";

interface RemoveNetworkProps {
  wallet: WalletStatus;
  network: NetworkView;
  onBack: () => void;
}

const listed = (names: string[]): string => names.join(", ") || "none";

export function RemoveNetwork({ wallet, ...page }: RemoveNetworkProps): VNode {
  const { id, name } = page.network;
  const heads = wallet.networks.filter(({ parent }) => parent === id);
  const sites = wallet.sites.filter(({ network }) => network === id || heads.some((head) => head.id === network));
  const remove = (): unknown => ask({ type: "removeNetwork", id }).then(page.onBack);
  return (
    <div class="destructive">
      <FormScreen {...page} title="Remove this network?" submit="Remove the network" onSubmit={remove}>
        <p>Your funds on {name} are not touched, and show again if you add it again. Loupe forgets:</p>
        <Points
          points={[
            ["sites", `The sites that are connected to it (${listed(sites.map(({ origin }) => origin))})`],
            ["head", `Its Hydra heads (${listed(heads.map((head) => head.name))}). What you have in one stays there`],
            ["activity", "Its record of payments that are waiting or in doubt"],
            ["network", "Its backends, with any token or project id"],
          ]}
        />
        <Notice severity="caution">
          A payment that is waiting or in doubt may still arrive, and Loupe could then neither warn you nor cancel it.
          Look at Activity first.
        </Notice>
      </FormScreen>
    </div>
  );
}
