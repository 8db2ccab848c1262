import { render, type VNode } from "preact";
import { ask } from "./background.ts";
import { Loading } from "./components/feedback.tsx";
import { Screen } from "./components/screen.tsx";
import { FirstRun } from "./first-run/first-run.tsx";
import { PopupWelcome } from "./first-run/welcome.tsx";
import { useLoad, useStorageChanges } from "./hooks.ts";
import { Prompt } from "./prompt/prompt.tsx";
import { Wallet } from "./wallet/wallet.tsx";
import "./styles/index.css";

function App({ page }: { page?: string }): VNode {
  const status = useLoad(() => ask({ type: "status" }));
  useStorageChanges(status.reload);

  if (!status.value) {
    return (
      <Screen>
        <Loading of={status}>Opening Loupe…</Loading>
      </Screen>
    );
  }
  const { wallet } = status.value;
  if (page === "prompt") return <Prompt id={new URLSearchParams(location.search).get("id") ?? ""} wallet={wallet} />;
  if (wallet) return <Wallet wallet={wallet} />;
  // The popup closes at the first click elsewhere, which would lose a half-written phrase.
  return page === "popup" ? <PopupWelcome /> : <FirstRun />;
}

render(<App page={document.documentElement.dataset.page} />, document.body);
