import type { WalletStatus } from "#background";
import { render, type VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { ask } from "./background.ts";
import { InView } from "./components/header.tsx";
import { Loading } from "./components/loading.tsx";
import { Screen } from "./components/screen.tsx";
import { FirstRun } from "./first-run/first-run.tsx";
import { PopupWelcome } from "./first-run/welcome.tsx";
import { networkInView, Networks } from "./head/networks.ts";
import { HOME } from "./homes.ts";
import { useLoad, useStorageChanges } from "./hooks.ts";
import { askEarly } from "./prompt/early.ts";
import { Prompt } from "./prompt/prompt.tsx";
import { replaceRoute } from "./route.ts";
import { reportUserActivity } from "./user-activity.ts";
import { askForFiguresEarly, dropEarlyFigures } from "./wallet/figures.ts";
import { Wallet } from "./wallet/wallet.tsx";
import "./styles/index.css";

const PROMPT_ID = new URLSearchParams(location.search).get("id") ?? "";

function App(): VNode {
  const status = useLoad(() => ask({ type: "status" }));
  useStorageChanges(status.reload);
  useLayoutEffect(() => (HOME === "prompt" ? undefined : askForFiguresEarly()), []);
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
      <Content wallet={wallet} />
    </Networks.Provider>
  );
}

function Content({ wallet }: { wallet?: WalletStatus }): VNode {
  // The route of a wallet that was removed means nothing to the next.
  useLayoutEffect(() => wallet && (() => replaceRoute()), [wallet !== undefined]);
  if (HOME === "prompt") return <Prompt id={PROMPT_ID} wallet={wallet} />;
  if (wallet) {
    const account = wallet.accounts.find(({ id }) => id === wallet.account);
    return (
      <InView.Provider value={{ account, network: networkInView(wallet) }}>
        <Wallet wallet={wallet} />
      </InView.Provider>
    );
  }
  // The popup closes at the first click elsewhere, which would lose a half-written phrase.
  return HOME !== "tab" ? <PopupWelcome /> : <FirstRun />;
}

if (HOME === "prompt") askEarly(PROMPT_ID);
render(<App />, document.body);
reportUserActivity();
