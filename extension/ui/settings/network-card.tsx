import type { NetworkView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { AllowHosts } from "../backend/allow-hosts.tsx";
import { isHosted, urlsOfNetwork } from "../backend/hosts.ts";
import { ServerRow } from "../backend/server-row.tsx";
import { IconButton, LinkButton } from "../components/button.tsx";
import { Badge } from "../components/feedback.tsx";
import { List } from "../components/list.tsx";
import { isHead } from "../head/networks.ts";
import { ChangeBackend, SecondBackend } from "./backends.tsx";
import { RemoveNetwork } from "./remove-network.tsx";

interface NetworkCardProps {
  wallet: WalletStatus;
  network: NetworkView;
  onOpen: (page: VNode) => void;
  onBack: () => void;
}

export function NetworkCard({ wallet, network, onOpen, onBack }: NetworkCardProps): VNode {
  const { name, submitUrl, secondBackend } = network;
  const page = { network, onBack };
  const openSecond = (): void => onOpen(<SecondBackend {...page} />);
  const changeSecond = <IconButton icon="edit" label={`Change the second backend of ${name}`} onClick={openSecond} />;
  const isOnlyOne = wallet.networks.every((other) => other.id === network.id || isHead(other));
  return (
    <div class="card network-card" role="group" aria-label={name}>
      <div class="entry">
        <h3>{name}</h3>
        {network.isTest && <Badge>Test network</Badge>}
        {network.id === wallet.network && <Badge tone="accent">In view</Badge>}
      </div>
      <List>
        <ServerRow title="Backend" server={network} />
        {secondBackend && <ServerRow title="Second backend" server={secondBackend} end={changeSecond} />}
      </List>
      <AllowHosts urls={[submitUrl, ...urlsOfNetwork(network).filter(isHosted)]} />
      <div class="wallet-actions">
        <LinkButton label={`Edit ${name}`} onClick={() => onOpen(<ChangeBackend {...page} />)}>
          Edit
        </LinkButton>
        {!secondBackend && <LinkButton onClick={openSecond}>Add a second backend</LinkButton>}
        {!isOnlyOne && (
          <LinkButton
            danger
            label={`Remove the network ${name}`}
            onClick={() => onOpen(<RemoveNetwork {...page} wallet={wallet} />)}
          >
            Remove
          </LinkButton>
        )}
      </div>
    </div>
  );
}
