import type { Intent, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Activity } from "../activity/activity.tsx";
import { ask } from "../background.ts";
import { IconButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { Icon, Logo } from "../components/icon.tsx";
import { Screen } from "../components/screen.tsx";
import { MoveIn, MoveOut } from "../head/move.tsx";
import { isHead, networkInView } from "../head/networks.ts";
import { useAction } from "../hooks.ts";
import { Approval } from "../prompt/approval.tsx";
import { Receive } from "../receive/receive.tsx";
import { Send } from "../send/send.tsx";
import { Tidy } from "../send/tidy.tsx";
import { ChangeBackend, SecondBackend } from "../settings/backends.tsx";
import { Settings } from "../settings/settings.tsx";
import { Staking } from "../staking/staking.tsx";
import { openInTab } from "../tab.ts";
import { type AccountSearch, useAccountSearch } from "./account-search.tsx";
import { Home, type HomePage } from "./home.tsx";
import { Navigation, type Ways } from "./navigation.ts";
import { usePayeeReading } from "./payee-reading.ts";
import { Sites } from "./sites.tsx";
import { Unlock } from "./unlock.tsx";

const TABS = [
  { id: "home", name: "Home", title: undefined },
  { id: "activity", name: "Activity", title: "Activity" },
  { id: "staking", name: "Staking", title: "Staking" },
  { id: "sites", name: "Sites", title: "Connected sites" },
  { id: "settings", name: "Settings", title: "Settings" },
] as const;

const HOME_PAGES = { send: Send, receive: Receive, tidy: Tidy, moveIn: MoveIn, moveOut: MoveOut };

type Tab = (typeof TABS)[number]["id"];

/** What is shown in place of the tabs. `view` names the account and network that it was opened for. */
type Cover = { page: HomePage; view: string } | { intent: Intent; view: string } | { setting: VNode };

/** Locking drops the unlocked screens, and with them whatever was typed or shown there. */
export function Wallet({ wallet }: { wallet: WalletStatus }): VNode {
  if (wallet.unlocked) return <Unlocked wallet={wallet} />;
  return (
    <Unlock network={wallet.networks.find(({ id }) => id === wallet.network)}>
      <div class="hero">
        <Logo size={72} />
        <h1>Loupe is locked</h1>
      </div>
    </Unlock>
  );
}

interface Place {
  tab: Tab;
  cover?: Cover;
}

const viewOf = ({ account, network }: WalletStatus): string => `${account} ${network}`;

/** Holds what outlasts a screen: where the user is, and the search for accounts. */
function Unlocked({ wallet }: { wallet: WalletStatus }): VNode {
  const [place, go] = useState<Place>({ tab: "home" });
  const [viewWithBalance, setViewWithBalance] = useState<string>();
  const search = useAccountSearch(wallet, viewWithBalance === viewOf(wallet));
  usePayeeReading(viewWithBalance === viewOf(wallet) ? viewWithBalance : undefined);
  const network = networkInView(wallet);
  const chain = wallet.networks.find(({ id }) => id === (network?.parent ?? network?.id));
  const open = (Page: typeof ChangeBackend): void =>
    chain && go({ ...place, cover: { setting: <Page network={chain} onBack={() => go({ tab: place.tab })} /> } });
  const ways: Ways = {
    network,
    toActivity: () => go({ tab: "activity" }),
    toBackend: () => open(ChangeBackend),
    toSecondBackend: () => open(SecondBackend),
  };
  return (
    <Navigation.Provider value={ways}>
      <Screens
        wallet={wallet}
        place={place}
        go={go}
        search={search}
        onBalance={() => setViewWithBalance(viewOf(wallet))}
      />
    </Navigation.Provider>
  );
}

interface ScreensProps {
  wallet: WalletStatus;
  place: Place;
  go: (place: Place) => void;
  search: AccountSearch;
  onBalance: () => void;
}

function Screens({ wallet, place: { tab: chosenTab, cover }, go, ...home }: ScreensProps): VNode {
  const locking = useAction();
  const network = networkInView(wallet);
  const offered = TABS.filter(({ id }) => !(isHead(network) && id === "staking"));
  const tab = offered.some(({ id }) => id === chosenTab) ? chosenTab : "home";
  const view = viewOf(wallet);
  const setCover = (cover?: Cover): void => go({ tab: chosenTab, cover });
  const onApprove = (intent: Intent): void => setCover({ intent, view });
  const uncover = (): void => setCover(undefined);

  if (cover && "setting" in cover) return cover.setting;
  // Another window can change the account, and a payment begun for one must not go on with another.
  if (cover && cover.view !== view) uncover();
  else if (cover && "intent" in cover) {
    return <Approval wallet={wallet} intent={cover.intent} onBack={uncover} onDone={uncover} />;
  } else if (cover) {
    const Page = HOME_PAGES[cover.page];
    return <Page wallet={wallet} onBack={uncover} />;
  }

  const tools = (
    <>
      <span class="popup-only">
        <IconButton icon="expand" label="Open in a tab" onClick={() => openInTab()} />
      </span>
      <IconButton icon="lock" label="Lock" onClick={() => locking.run(() => ask({ type: "lock" }))} />
    </>
  );
  const tabs = (
    <nav>
      {offered.map(({ id, name }) => (
        <button key={id} type="button" aria-current={id === tab ? "page" : undefined} onClick={() => go({ tab: id })}>
          <Icon name={id} />
          {name}
        </button>
      ))}
    </nav>
  );
  return (
    <Screen title={TABS.find(({ id }) => id === tab)?.title} network={network} tools={tools} footer={tabs}>
      <Failure error={locking.error} />
      {tab === "home" && <Home {...home} wallet={wallet} onOpen={(page) => setCover({ page, view })} />}
      {tab === "activity" && <Activity key={view} wallet={wallet} onApprove={onApprove} />}
      {tab === "staking" && <Staking key={view} wallet={wallet} onApprove={onApprove} />}
      {tab === "sites" && <Sites wallet={wallet} />}
      {tab === "settings" && (
        <Settings
          wallet={wallet}
          onOpen={(setting) => setCover(setting && { setting })}
          onHome={() => go({ tab: "home" })}
        />
      )}
    </Screen>
  );
}
