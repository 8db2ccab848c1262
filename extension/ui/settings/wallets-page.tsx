import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { openInTab } from "../tab.ts";
import type { SettingsPageProps } from "./page.tsx";
import { ReadAgain } from "./read-again.tsx";
import { WalletCard } from "./wallet-card.tsx";

export function WalletsPage({ wallet, page, onOpen, onHome }: SettingsPageProps): VNode {
  const account = wallet.accounts.find(({ id }) => id === wallet.account)?.name;
  return (
    <>
      {wallet.wallets.map((held) => (
        <WalletCard key={held.id} wallet={wallet} held={held} page={page} onOpen={onOpen} />
      ))}
      <Button onClick={() => openInTab("add-wallet")}>Add a wallet</Button>
      <Section title="If a balance looks wrong">
        <Button onClick={() => onOpen(<ReadAgain {...page} account={account} onDone={onHome} />)}>
          Read this account again from the network
        </Button>
      </Section>
    </>
  );
}
