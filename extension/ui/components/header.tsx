import type { AccountView, NetworkView } from "#background";
import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useId } from "preact/hooks";
import { isHead, listedName, useChainName } from "../head/networks.ts";
import { AccountAvatar } from "./avatar.tsx";
import { IconButton } from "./button.tsx";
import type { Option } from "./fields.tsx";
import { Icon, Logo } from "./icon.tsx";

export interface Whereabouts {
  account?: AccountView;
  network?: NetworkView;
  /** Goes at the far end of the header. */
  tools?: ComponentChildren;
}

/** What a header shows unless its screen says otherwise. A prompt has none: its account may not be the one in view. */
export const InView = createContext<Whereabouts>({});

export interface Switches {
  accounts: AccountView[];
  networks: NetworkView[];
  onSwitch: (change: { account: string } | { network: string }) => void;
}

export interface HeaderProps extends Whereabouts {
  onBack?: () => void;
  /** With these, the account and the network are drop-downs. */
  switches?: Switches;
}

/** Who and where the user is. A test network and a head each tint it, and say what they are. */
export function Header({ onBack, switches, ...own }: HeaderProps): VNode {
  const inView = useContext(InView);
  const { account = inView.account, network = inView.network, tools = inView.tools } = own;
  return (
    <header class="top-bar" data-network={isHead(network) ? "head" : network?.isTest ? "test" : undefined}>
      {onBack && <IconButton icon="back" label="Back" onClick={onBack} />}
      {account ? <AccountAvatar account={account} size={32} /> : <Logo size={28} />}
      <div class="whereabouts">
        <div class="switch">
          <bdi class="account-name">{account?.name ?? "Loupe"}</bdi>
          {account && switches && (
            <DropDown
              label="Account"
              options={switches.accounts}
              value={account.id}
              onChange={(id) => switches.onSwitch({ account: id })}
            />
          )}
        </div>
        {network && (
          <div class="switch network-switch">
            <NetworkName network={network} />
            {switches && (
              <DropDown
                label="Network"
                options={switches.networks.map((each) => ({ id: each.id, name: listedName(each) }))}
                value={network.id}
                onChange={(id) => switches.onSwitch({ network: id })}
              />
            )}
          </div>
        )}
      </div>
      <div class="tools">{tools}</div>
    </header>
  );
}

function NetworkName({ network }: { network: NetworkView }): VNode {
  const chain = useChainName(network);
  const where = network.isTest ? `Test network · ${chain}` : chain;
  if (!isHead(network)) return <p class="network-name">{where}</p>;
  return (
    <p class="network-name">
      Hydra head · <bdi>{network.name}</bdi> · on {chain}
      {network.isTest && " · Test network"}
    </p>
  );
}

interface DropDownProps {
  label: string;
  options: Option<string>[];
  value: string;
  onChange: (id: string) => void;
}

/** The browser's own list, laid unseen over our text, since a closed one would cut a long name off. */
function DropDown({ label, options, value, onChange }: DropDownProps): VNode {
  const id = useId();
  return (
    <>
      <Icon name="down" />
      <label class="for-readers" for={id}>
        {label}
      </label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option.id} value={option.id}>
            {option.name}
          </option>
        ))}
      </select>
    </>
  );
}
