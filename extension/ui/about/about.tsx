import type { VNode } from "preact";
import { Notice } from "../components/feedback.tsx";
import { Icon, Logo } from "../components/icon.tsx";
import { List, Row } from "../components/list.tsx";
import type { SettingsPageProps } from "../settings/page.tsx";
import { Licences } from "./licences.tsx";
import { PrivacyPolicy } from "./privacy-policy.tsx";

export function About({ page, onOpen }: SettingsPageProps): VNode {
  return (
    <>
      <List>
        <Row picture={<Logo size={40} />} title="Loupe" subtitle={`Version ${chrome.runtime.getManifest().version}`} />
      </List>
      <p>
        Loupe is a Cardano wallet. It works out on your own device what a transaction does to your money, and signs
        exactly what it showed you. Your keys stay in this browser.
      </p>
      <Notice severity="caution">
        Loupe has had no security audit. Keep in it only what you could bear to lose, and keep your recovery phrase on
        paper.
      </Notice>
      <List>
        <Row
          icon="shield"
          title="Privacy policy"
          subtitle="What is stored, and what is sent to whom"
          end={<Icon name="next" />}
          onClick={() => onOpen(<PrivacyPolicy onBack={page.onBack} />)}
        />
        <Row
          icon="note"
          title="Licences"
          subtitle="Apache-2.0, and the work of others"
          end={<Icon name="next" />}
          onClick={() => onOpen(<Licences onBack={page.onBack} />)}
        />
      </List>
    </>
  );
}
