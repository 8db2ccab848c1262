import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Gateway } from "./gateway.tsx";
import type { SettingsPageProps } from "./page.tsx";

export function PrivacyPage({ wallet, page, onOpen }: SettingsPageProps): VNode {
  return (
    <Section title="Pictures from outside">
      <p>
        {wallet.gateway ? "On, through " : "Off. Loupe shows only pictures that are stored on the chain."}
        {wallet.gateway && <code>{wallet.gateway}</code>}
      </p>
      <Button onClick={() => onOpen(<Gateway {...page} current={wallet.gateway} />)}>
        {wallet.gateway ? "Change or turn off" : "Choose an IPFS gateway"}
      </Button>
    </Section>
  );
}
