import type { NetworkView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { AllowHosts } from "../backend/allow-hosts.tsx";
import { SERVICE_NAMES } from "../backend/backend-fields.tsx";
import { isHosted, urlsOfNetwork } from "../backend/hosts.ts";
import { LinkButton } from "../components/button.tsx";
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
  const { name, service, url, submitUrl, secondBackend } = network;
  const page = { network, onBack };
  const openSecond = (): void => onOpen(<SecondBackend {...page} />);
  const isOnlyOne = wallet.networks.every((other) => other.id === network.id || isHead(other));
  return (
    <div class="card network-card" role="group" aria-label={name}>
      <h3>{name}</h3>
      <div class="entry">
        <div>
          <p>{SERVICE_NAMES[service]}</p>
          <code class="muted">{url}</code>
        </div>
        <LinkButton label={`Change the backend of ${name}`} onClick={() => onOpen(<ChangeBackend {...page} />)}>
          Change
        </LinkButton>
      </div>
      {submitUrl && (
        <div>
          <p>Transactions go to</p>
          <code class="muted">{submitUrl}</code>
        </div>
      )}
      {secondBackend && (
        <div class="entry">
          <div>
            <p>Second backend: {SERVICE_NAMES[secondBackend.service]}</p>
            <code class="muted">{secondBackend.url}</code>
          </div>
          <LinkButton label={`Change the second backend of ${name}`} onClick={openSecond}>
            Change
          </LinkButton>
        </div>
      )}
      <AllowHosts urls={[submitUrl, ...urlsOfNetwork(network).filter(isHosted)]} />
      {!(secondBackend && isOnlyOne) && (
        <div class="wallet-actions">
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
      )}
    </div>
  );
}
