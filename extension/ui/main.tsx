import type { WalletStatus } from "#background";
import { render, type VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "./background.ts";
import { Loading } from "./components/loading.tsx";
import { Screen } from "./components/screen.tsx";
import { FirstRun } from "./first-run/first-run.tsx";
import { PopupWelcome } from "./first-run/welcome.tsx";
import { Networks } from "./head/networks.ts";
import { useLoad, useStorageChanges } from "./hooks.ts";
import { Prompt } from "./prompt/prompt.tsx";
import { requestedTabPage, TAB_PAGES } from "./settings/tab-pages.ts";
import { askForFiguresEarly, dropEarlyFigures } from "./wallet/figures.ts";
import { Wallet } from "./wallet/wallet.tsx";
import "./styles/index.css";

function App({ page }: { page?: string }): VNode {
  const status = useLoad(() => ask({ type: "status" }));
  useStorageChanges(status.reload);
  useLayoutEffect(() => (page === "prompt" ? undefined : askForFiguresEarly()), []);
  // Home's effects run before this one.
  useLayoutEffect(() => status.value && dropEarlyFigures(), [status.value]);

  if (!status.value) {
    return (
      <Screen>
        <Loading of={status}>Opening Loupe…</Loading>
      </Screen>
    );
  }
  const { wallet } = status.value;
  return (
    <Networks.Provider value={wallet?.networks ?? []}>
      <Content page={page} wallet={wallet} />
    </Networks.Provider>
  );
}

function Content({ page, wallet }: { page?: string; wallet?: WalletStatus }): VNode {
  const [tabPage, setTabPage] = useState(requestedTabPage);
  if (page === "prompt") return <Prompt id={new URLSearchParams(location.search).get("id") ?? ""} wallet={wallet} />;
  if (wallet?.unlocked && tabPage) {
    const Page = TAB_PAGES[tabPage];
    const close = (): void => {
      history.replaceState(null, "", location.pathname);
      setTabPage(undefined);
    };
    return <Page network={wallet.networks.find(({ id }) => id === wallet.network)} onBack={close} />;
  }
  if (wallet) return <Wallet wallet={wallet} />;
  // The popup closes at the first click elsewhere, which would lose a half-written phrase.
  return page === "popup" ? <PopupWelcome /> : <FirstRun />;
}

render(<App page={document.documentElement.dataset.page} />, document.body);
