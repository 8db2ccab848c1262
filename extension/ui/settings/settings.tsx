import type { ComponentType, VNode } from "preact";
import { About } from "../about/about.tsx";
import { Icon, type IconName } from "../components/icon.tsx";
import { List, Row } from "../components/list.tsx";
import { networkInView } from "../head/networks.ts";
import { useIsWide } from "../homes.ts";
import { goTo, useRoute } from "../route.ts";
import { ContactsPage } from "../send/contacts.tsx";
import { DisplayPage } from "./display-page.tsx";
import { NetworksPage } from "./networks-page.tsx";
import type { SettingsPageProps } from "./page.tsx";
import { PrivacyPage } from "./privacy-page.tsx";
import { SecurityPage } from "./security-page.tsx";
import { WalletsPage } from "./wallets-page.tsx";

interface SettingsPage {
  /** The second segment of its route. */
  id: string;
  icon: IconName;
  title: string;
  hint: string;
  Content: ComponentType<SettingsPageProps>;
}

const SETTINGS_PAGES: SettingsPage[] = [
  {
    id: "wallets",
    icon: "wallet",
    title: "Wallets and accounts",
    hint: "Add, rename, watch or remove",
    Content: WalletsPage,
  },
  { id: "networks", icon: "network", title: "Networks", hint: "Servers and Hydra heads", Content: NetworksPage },
  { id: "contacts", icon: "contacts", title: "Contacts", hint: "Addresses that you pay", Content: ContactsPage },
  { id: "display", icon: "display", title: "Display and price", hint: "How amounts are shown", Content: DisplayPage },
  { id: "privacy", icon: "image", title: "Privacy and pictures", hint: "What Loupe may fetch", Content: PrivacyPage },
  {
    id: "security",
    icon: "key",
    title: "Security and backup",
    hint: "Lock timer, password, backup file",
    Content: SecurityPage,
  },
  { id: "about", icon: "info", title: "About Loupe", hint: "Version, privacy policy, licences", Content: About },
];

export const settingsPageAt = ([, id]: string[]): SettingsPage | undefined =>
  SETTINGS_PAGES.find((page) => page.id === id);

/** The list of pages or one of them, and in a wide tab both. */
export function Settings(props: Omit<SettingsPageProps, "page">): VNode {
  const isWide = useIsWide();
  const shown = settingsPageAt(useRoute()) ?? (isWide ? SETTINGS_PAGES[0] : undefined);
  const page = { network: networkInView(props.wallet), onBack: () => props.onOpen(undefined) };
  return (
    <div class="settings-layout">
      {(isWide || !shown) && (
        <List label="Pages of the settings">
          {SETTINGS_PAGES.map(({ id, icon, title, hint }) => (
            <Row
              key={id}
              icon={icon}
              title={title}
              subtitle={!isWide && hint}
              end={!isWide && <Icon name="next" />}
              isCurrent={id === shown?.id}
              onClick={() => goTo("settings", id)}
            />
          ))}
        </List>
      )}
      {shown && (
        <div class="stack settings">
          {isWide && <h2 class="settings-title">{shown.title}</h2>}
          <shown.Content {...props} page={page} />
        </div>
      )}
    </div>
  );
}
