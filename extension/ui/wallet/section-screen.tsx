import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { Activity } from "../activity/activity.tsx";
import { ask } from "../background.ts";
import { IconButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { InView, type Switches } from "../components/header.tsx";
import { Screen } from "../components/screen.tsx";
import { networkInView } from "../head/networks.ts";
import { HOME, useIsWide } from "../homes.ts";
import { useAction } from "../hooks.ts";
import { goTo, replaceRoute } from "../route.ts";
import { Settings, settingsPageAt } from "../settings/settings.tsx";
import { Staking } from "../staking/staking.tsx";
import { openInPanel, openInTab } from "../tab.ts";
import type { AccountSearch } from "./account-search.tsx";
import { Home } from "./home.tsx";
import { viewOf } from "./navigation.ts";
import type { Place } from "./place.ts";
import { sectionAt, SectionNav } from "./sections.tsx";
import { Sites } from "./sites.tsx";

export interface SectionScreenProps {
  wallet: WalletStatus;
  place: Place;
  search: AccountSearch;
  onBalance: () => void;
}

/** Home, Activity and the others that the navigation leads to. Only here can the account and network be switched. */
export function SectionScreen({ wallet, place, ...home }: SectionScreenProps): VNode {
  const action = useAction();
  const isWide = useIsWide();
  const network = networkInView(wallet);
  const section = sectionAt(place.section, network);
  const { id } = section;
  const view = viewOf(wallet);
  const onApprove = (intent: Intent): void => place.setCover({ intent });
  const settingsPage = id === "settings" && !isWide ? settingsPageAt(place.section) : undefined;

  const switches: Switches = {
    accounts: wallet.accounts,
    networks: wallet.networks,
    onSwitch: (change) =>
      action.run(() => ask({ type: "view", account: wallet.account, network: wallet.network, ...change })),
  };
  const lock = (): unknown => action.run(() => ask({ type: "lock" }).then(() => replaceRoute()));
  const tools = (
    <>
      {useContext(InView).tools}
      {HOME === "popup" && (
        <IconButton icon="panel" label="Open in the side panel" onClick={() => action.run(openInPanel)} />
      )}
      {HOME !== "tab" && (
        <IconButton icon="expand" label="Open in a tab" onClick={() => action.run(() => openInTab(...place.section))} />
      )}
      <IconButton icon="lock" label="Lock" onClick={lock} />
    </>
  );
  return (
    <Screen
      title={settingsPage?.title ?? section.title}
      layout={id === "home" ? "cards" : "broad"}
      switches={switches}
      tools={settingsPage ? undefined : tools}
      onBack={settingsPage && (() => replaceRoute("settings"))}
      footer={!isWide && <SectionNav network={network} current={section} />}
    >
      <Failure error={action.error} detail={action.detail} />
      {id === "home" && <Home {...home} wallet={wallet} onOpen={(page) => goTo(page)} />}
      {id === "activity" && <Activity key={view} wallet={wallet} onApprove={onApprove} />}
      {id === "staking" && <Staking key={view} wallet={wallet} onApprove={onApprove} />}
      {id === "sites" && <Sites wallet={wallet} />}
      {id === "settings" && (
        <Settings
          wallet={wallet}
          onOpen={(setting) => place.setCover(setting && { setting })}
          onHome={() => goTo("home")}
        />
      )}
    </Screen>
  );
}
