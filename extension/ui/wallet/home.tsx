import type { HeadView, Home as Figures, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Button, IconButton } from "../components/button.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Failure, Loading, Notice } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { type Direction, HeadPanel } from "../head/head-panel.tsx";
import { isHead, networkInView, useChainName } from "../head/networks.ts";
import { type Load, useLoad } from "../hooks.ts";
import { Tokens } from "../tokens/tokens.tsx";
import { counted } from "../words.ts";
import { AccountPicker } from "./account-picker.tsx";
import { useRefreshWhileVisible } from "./refresh.ts";

export type HomePage = "send" | "receive" | "tidy" | Direction;

interface HomeProps {
  wallet: WalletStatus;
  onOpen: (page: HomePage) => void;
}

export function Home({ wallet, onOpen }: HomeProps): VNode {
  const Content = isHead(networkInView(wallet)) ? HeadHoldings : Holdings;
  return (
    <>
      <h1 class="for-readers">Home</h1>
      <AccountPicker wallet={wallet} picked={wallet} onPick={(picked) => ask({ type: "view", ...picked })} />
      {/* The key clears one account's figures before another's name is shown above them. */}
      <Content key={`${wallet.account} ${wallet.network} ${wallet.gateway}`} wallet={wallet} onOpen={onOpen} />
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

function HeadHoldings(props: HomeProps): VNode {
  const head = useLoad(() => ask({ type: "head" }));
  useRefreshWhileVisible(head.reload);
  return <Holdings {...props} head={head} />;
}

function Holdings({ wallet, onOpen, head }: HomeProps & { head?: Load<HeadView> }): VNode {
  const home = useFigures();
  const chain = useChainName(networkInView(wallet));
  const isWatchOnly = wallet.accounts.some(({ id, isWatchOnly }) => id === wallet.account && isWatchOnly);
  function reload(): void {
    home.reload();
    head?.reload();
  }
  const panel = head && <HeadPanel head={head} chain={chain} isWatchOnly={isWatchOnly} onMove={onOpen} />;
  if (!home.value) {
    return (
      <>
        <Loading of={{ ...home, reload }}>{head ? "Reading the head…" : "Reading the chain…"}</Loading>
        {home.error !== undefined && head?.value && panel}
      </>
    );
  }

  const { ada, rewards, pendingTransactions, address, tokens, lacksCollateral } = home.value;
  const isTest = wallet.networks.some(({ id, isTest }) => id === wallet.network && isTest);
  const cannotSend = isWatchOnly || (head?.value !== undefined && head.value.status !== "Open");
  const pending = pendingTransactions > 0 && counted(pendingTransactions, "pending transaction");
  return (
    <>
      <Failure error={home.error && `These figures may be out of date. ${home.error}`} />
      <section class={isTest ? "balance test" : "balance"} aria-busy={home.busy}>
        <h2>
          {head ? "Balance in the head" : "Balance"}
          {isTest && ", in test ADA"}
          {home.busy && <span class="spinner" />}
        </h2>
        <IconButton icon="refresh" label="Refresh" onClick={reload} />
        <p class="ada" id="balance" style={{ "--characters": ada.length }}>
          {ada} <span class="unit">ADA</span>
        </p>
        <p>
          {head ? "As its node reports it" : `Rewards: ${rewards} ADA`}
          {pending && ` · ${pending}`}
        </p>
      </section>
      {isWatchOnly && <Notice>This account is watch-only. Loupe has no keys for it, so it cannot send.</Notice>}
      {lacksCollateral && !isWatchOnly && (
        <Notice severity="caution" role="status" code="lacks-collateral">
          A site looked for collateral and found none. Tidy up sets 5 ADA apart for that, and it stays yours.
        </Notice>
      )}
      <div class="row home-actions">
        <Button look={lacksCollateral ? "plain" : "primary"} disabled={cannotSend} onClick={() => onOpen("send")}>
          <Icon name="send" />
          Send
        </Button>
        <Button onClick={() => onOpen("receive")}>
          <Icon name="receive" />
          Receive
        </Button>
        <Button look={lacksCollateral ? "primary" : "plain"} disabled={cannotSend} onClick={() => onOpen("tidy")}>
          <Icon name="tidy" />
          Tidy up
        </Button>
      </div>
      {panel}
      <Section title="Tokens and NFTs">
        <Tokens held={tokens} hasGateway={wallet.gateway !== undefined} onChange={home.reread} />
      </Section>
      <Section title={head ? `Your address, in the head and on ${chain}` : "Your address"}>
        <Copyable what="address" text={address} />
      </Section>
    </>
  );
}
