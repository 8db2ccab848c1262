import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { ask } from "../background.ts";
import { IconButton } from "../components/button.tsx";
import { Amounts, Copyable, Section } from "../components/data.tsx";
import { Failure, Loading } from "../components/feedback.tsx";
import { useLoad } from "../hooks.ts";
import { counted } from "../words.ts";
import { AccountPicker } from "./account-picker.tsx";

/** About one block. */
const REFRESH_EVERY_MS = 20_000;

export function Home({ wallet }: { wallet: WalletStatus }): VNode {
  return (
    <>
      <h1 class="for-readers">Home</h1>
      <AccountPicker wallet={wallet} picked={wallet} onPick={(picked) => ask({ type: "view", ...picked })} />
      {/* The key clears one account's figures before another's name is shown above them. */}
      <Holdings key={`${wallet.account} ${wallet.network}`} />
    </>
  );
}

function Holdings(): VNode {
  const home = useLoad(() => ask({ type: "home" }));
  useRefreshWhileVisible(home.reload);
  if (!home.value) return <Loading of={home}>Reading the chain…</Loading>;

  const { ada, rewards, pendingTransactions, address, tokens } = home.value;
  return (
    <>
      <Failure error={home.error && `These figures may be out of date. ${home.error}`} />
      <section class="balance" aria-busy={home.busy}>
        <h2>Balance</h2>
        <IconButton icon="refresh" label="Refresh" onClick={home.reload} />
        <p class="ada" id="balance" style={{ "--characters": ada.length }}>
          {ada} <span class="unit">ADA</span>
        </p>
        <p>
          Rewards: {rewards} ADA
          {pendingTransactions > 0 && ` · ${counted(pendingTransactions, "pending transaction")}`}
        </p>
      </section>
      <Section title="Your address">
        <Copyable what="address" text={address} />
      </Section>
      <Section title="Tokens">
        {tokens.length > 0 ? <Amounts amounts={tokens} /> : <p class="muted">None yet.</p>}
      </Section>
    </>
  );
}

function useRefreshWhileVisible(reload: () => void): void {
  useEffect(() => {
    const refresh = (): unknown => document.hidden || reload();
    const timer = setInterval(refresh, REFRESH_EVERY_MS);
    document.addEventListener("visibilitychange", refresh);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refresh);
    };
  }, [reload]);
}
