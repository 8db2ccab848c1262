import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Select } from "../components/fields.tsx";
import { HeadSettings } from "../head/head-settings.tsx";
import { isHead } from "../head/networks.ts";
import { useAction } from "../hooks.ts";
import { ChooseNetwork } from "../wallet/choose-network.tsx";
import { counted } from "../words.ts";
import { SaveBackup } from "./backup.tsx";
import { ChangePassword } from "./change-password.tsx";
import { Gateway } from "./gateway.tsx";
import { NetworkCard } from "./network-card.tsx";
import type { PageProps } from "./page.tsx";
import { ReadAgain } from "./read-again.tsx";
import { SetAside } from "./set-aside.tsx";
import { openTabPage, TAB_PAGES, type TabPage } from "./tab-pages.ts";
import { WalletCard } from "./wallet-card.tsx";

const LOCK_MINUTES = [1, 5, 15, 30, 60, 240];

interface SettingsProps {
  wallet: WalletStatus;
  /** Shows a page in place of the tabs, until it is called with undefined. */
  onOpen: (page: VNode | undefined) => void;
  onHome: () => void;
}

export function Settings({ wallet, onOpen, onHome }: SettingsProps): VNode {
  const page: PageProps = {
    network: wallet.networks.find(({ id }) => id === wallet.network),
    onBack: () => onOpen(undefined),
  };

  function openOutsidePopup(name: TabPage): void {
    const Page = TAB_PAGES[name];
    if (document.documentElement.dataset.page === "popup") void openTabPage(name);
    else onOpen(<Page {...page} />);
  }

  const account = wallet.accounts.find(({ id }) => id === wallet.account)?.name;
  const chooseNetwork = (
    <ChooseNetwork
      onBack={page.onBack}
      submit="Use this network"
      onChoose={(network) => ask({ type: "setNetwork", network }).then(page.onBack)}
    />
  );

  return (
    <div class="stack settings">
      <Section title="Wallets and accounts">
        {wallet.wallets.map((held) => (
          <WalletCard key={held.id} wallet={wallet} held={held} page={page} onOpen={onOpen} />
        ))}
        <Button onClick={() => openOutsidePopup("add-wallet")}>Add a wallet</Button>
      </Section>
      <Section title="Networks">
        {wallet.networks
          .filter((network) => !isHead(network))
          .map((network) => (
            <NetworkCard key={network.id} wallet={wallet} network={network} onOpen={onOpen} onBack={page.onBack} />
          ))}
        <Button onClick={() => onOpen(chooseNetwork)}>Add or change a network</Button>
      </Section>
      <HeadSettings
        heads={wallet.networks.filter(isHead)}
        page={page}
        onOpen={onOpen}
        onAdd={() => openOutsidePopup("add-head")}
      />
      <Section title="If a balance looks wrong">
        <Button onClick={() => onOpen(<ReadAgain {...page} account={account} onDone={onHome} />)}>
          Read this account again from the network
        </Button>
      </Section>
      <Section title="Pictures from outside">
        <p>
          {wallet.gateway ? "On, through " : "Off. Loupe shows only pictures that are stored on the chain."}
          {wallet.gateway && <code>{wallet.gateway}</code>}
        </p>
        <Button onClick={() => onOpen(<Gateway {...page} current={wallet.gateway} />)}>
          {wallet.gateway ? "Change or turn off" : "Choose an IPFS gateway"}
        </Button>
      </Section>
      <Section title="Security">
        <LockTimer minutes={wallet.lockMinutes} />
        <Button onClick={() => onOpen(<ChangePassword {...page} />)}>Change the password</Button>
        <div class="row">
          <Button onClick={() => onOpen(<SaveBackup {...page} />)}>Save a backup</Button>
          <Button onClick={() => openOutsidePopup("restore-backup")}>Restore a backup</Button>
        </div>
      </Section>
      <SetAside page={page} onOpen={onOpen} />
    </div>
  );
}

function LockTimer({ minutes }: { minutes: number }): VNode {
  const action = useAction();
  const options = [...new Set([...LOCK_MINUTES, minutes])]
    .sort((a, b) => a - b)
    .map((each) => ({
      id: String(each),
      name: each % 60 === 0 ? counted(each / 60, "hour") : counted(each, "minute"),
    }));
  return (
    <>
      <Select
        label="Lock after"
        hint="Loupe also locks when the browser closes."
        options={options}
        value={String(minutes)}
        onChange={(chosen) => action.run(() => ask({ type: "setLockMinutes", minutes: Number(chosen) }))}
      />
      <Failure error={action.error} />
    </>
  );
}
