import type { Home as Figures, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Failure, Loading, Notice } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { type Load, useLoad } from "../hooks.ts";
import { Tokens } from "../tokens/tokens.tsx";
import { counted } from "../words.ts";
import { AccountPicker } from "./account-picker.tsx";
import { useRefreshWhileVisible } from "./refresh.ts";

export type HomePage = "send" | "receive" | "tidy";

interface HomeProps {
  wallet: WalletStatus;
  onOpen: (page: HomePage) => void;
}

export function Home({ wallet, onOpen }: HomeProps): VNode {
  return (
    <>
      <h1 class="for-readers">Home</h1>
      <AccountPicker wallet={wallet} picked={wallet} onPick={(picked) => ask({ type: "view", ...picked })} />
      {/* The key clears one account's figures before another's name is shown above them. */}
      <Holdings key={`${wallet.account} ${wallet.network} ${wallet.gateway}`} wallet={wallet} onOpen={onOpen} />
    </>
  );
}

/** The figures as last read, at once, and then as the chain has them. */
function useFigures(): Load<Figures> & { reread: () => Promise<void> } {
  const [value, setValue] = useState<Figures>();
  const cached = useLoad(() => ask({ type: "cachedHome" }));
  const fresh = useLoad(() => ask({ type: "home" }));
  useEffect(() => setValue(fresh.value), [fresh.value]);
  useRefreshWhileVisible(fresh.reload);
  const reread = async (): Promise<void> => setValue((await ask({ type: "cachedHome" })) ?? fresh.value);
  return { ...fresh, value: value ?? fresh.value ?? cached.value ?? undefined, reread };
}

function Holdings({ wallet, onOpen }: HomeProps): VNode {
  const home = useFigures();
  if (!home.value) return <Loading of={home}>Reading the chain…</Loading>;

  const { ada, rewards, pendingTransactions, address, tokens, lacksCollateral } = home.value;
  const isTest = wallet.networks.some(({ id, isTest }) => id === wallet.network && isTest);
  const isWatchOnly = wallet.accounts.some(({ id, isWatchOnly }) => id === wallet.account && isWatchOnly);
  return (
    <>
      <Failure error={home.error && `These figures may be out of date. ${home.error}`} />
      <section class={isTest ? "balance test" : "balance"} aria-busy={home.busy}>
        <h2>
          {isTest ? "Balance, in test ADA" : "Balance"}
          {home.busy && <span class="spinner" />}
        </h2>
        <IconButton icon="refresh" label="Refresh" onClick={home.reload} />
        <p class="ada" id="balance" style={{ "--characters": ada.length }}>
          {ada} <span class="unit">ADA</span>
        </p>
        <p>
          Rewards: {rewards} ADA
          {pendingTransactions > 0 && ` · ${counted(pendingTransactions, "pending transaction")}`}
        </p>
      </section>
      {isWatchOnly && <Notice>This account is watch-only. Loupe has no keys for it, so it cannot send.</Notice>}
      {lacksCollateral && !isWatchOnly && (
        <Notice severity="caution" role="status" code="lacks-collateral">
          A site looked for collateral and found none. Tidy up sets 5 ADA apart for that, and it stays yours.
        </Notice>
      )}
      <div class="row home-actions">
        <Button look={lacksCollateral ? "plain" : "primary"} disabled={isWatchOnly} onClick={() => onOpen("send")}>
          <Icon name="send" />
          Send
        </Button>
        <Button onClick={() => onOpen("receive")}>
          <Icon name="receive" />
          Receive
        </Button>
        <Button look={lacksCollateral ? "primary" : "plain"} disabled={isWatchOnly} onClick={() => onOpen("tidy")}>
          <Icon name="tidy" />
          Tidy up
        </Button>
      </div>
      <Section title="Tokens and NFTs">
        <Tokens held={tokens} hasGateway={wallet.gateway !== undefined} onChange={home.reread} />
      </Section>
      <Section title="Your address">
        <Copyable what="address" text={address} />
      </Section>
    </>
  );
}
