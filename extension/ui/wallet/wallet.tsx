import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useContext, useLayoutEffect, useState } from "preact/hooks";
import { InView } from "../components/header.tsx";
import { Logo } from "../components/icon.tsx";
import { ReportUnderway } from "../components/underway.ts";
import { networkInView } from "../head/networks.ts";
import { useIsWide } from "../homes.ts";
import { Approval } from "../prompt/approval.tsx";
import { goTo } from "../route.ts";
import { ChangeBackend, SecondBackend } from "../settings/backends.tsx";
import { TAB_PAGES, type TabPage } from "../settings/tab-pages.ts";
import { useAccountSearch } from "./account-search.tsx";
import { useAmountsSwitch } from "./hidden-amounts.tsx";
import { Navigation, viewOf, type Ways } from "./navigation.ts";
import { PAGES } from "./pages.ts";
import { usePayeeReading } from "./payee-reading.ts";
import { forgetPopupPage, usePlace } from "./place.ts";
import { SectionScreen, type SectionScreenProps } from "./section-screen.tsx";
import { sectionAt } from "./sections.tsx";
import { Sidebar } from "./sidebar.tsx";
import { Unlock } from "./unlock.tsx";

/** Locking drops the unlocked screens, and with them whatever was typed or shown there. */
export function Wallet({ wallet }: { wallet: WalletStatus }): VNode {
  useLayoutEffect(() => void (wallet.unlocked || forgetPopupPage()), [wallet.unlocked]);
  if (wallet.unlocked) return <Unlocked wallet={wallet} />;
  return (
    <Unlock network={networkInView(wallet)}>
      <div class="hero">
        <Logo size={72} />
        <h1>Loupe is locked</h1>
      </div>
    </Unlock>
  );
}

/** Holds what outlasts a screen: where the user is, the sidebar, and the search for accounts. */
function Unlocked({ wallet }: { wallet: WalletStatus }): VNode {
  const view = viewOf(wallet);
  const place = usePlace(view);
  const isWide = useIsWide();
  const inView = { ...useContext(InView), tools: useAmountsSwitch() };
  const [isUnderway, setUnderway] = useState(false);
  const [viewWithBalance, setViewWithBalance] = useState<string>();
  const search = useAccountSearch(wallet, viewWithBalance === view);
  usePayeeReading(viewWithBalance === view ? view : undefined);

  const network = networkInView(wallet);
  const chain = wallet.networks.find(({ id }) => id === (network?.parent ?? network?.id));
  const open = (Page: typeof ChangeBackend): void =>
    chain && place.setCover({ setting: <Page network={chain} onBack={() => place.setCover()} /> });
  const ways: Ways = {
    network,
    toActivity: () => goTo("activity"),
    toBackend: () => open(ChangeBackend),
    toSecondBackend: () => open(SecondBackend),
  };
  return (
    <Navigation.Provider value={ways}>
      <InView.Provider value={inView}>
        <ReportUnderway.Provider value={setUnderway}>
          <div class={isWide ? "frame wide" : "frame"}>
            {isWide && <Sidebar wallet={wallet} current={sectionAt(place.section, network)} disabled={isUnderway} />}
            <Screens wallet={wallet} place={place} search={search} onBalance={() => setViewWithBalance(view)} />
          </div>
        </ReportUnderway.Provider>
      </InView.Provider>
    </Navigation.Provider>
  );
}

function Screens(props: SectionScreenProps): VNode {
  const { wallet, place } = props;
  const { page, cover, closePage } = place;
  const uncover = (): void => place.setCover();

  if (cover && "setting" in cover) return cover.setting;
  if (cover) return <Approval wallet={wallet} intent={cover.intent} onBack={uncover} onDone={uncover} />;
  if (!page) return <SectionScreen {...props} />;
  if (page in TAB_PAGES) {
    const Page = TAB_PAGES[page as TabPage];
    return <Page network={networkInView(wallet)} onBack={closePage} />;
  }
  const Page = PAGES[page as keyof typeof PAGES];
  return <Page wallet={wallet} onBack={closePage} />;
}
