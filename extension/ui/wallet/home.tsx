import type { HeadView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useContext, useEffect } from "preact/hooks";
import { useChainLoad } from "../backend/chain-load.ts";
import { ReadingProgress } from "../backend/progress.tsx";
import { OutOfDate } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button, LinkButton } from "../components/button.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Icon, type IconName } from "../components/icon.tsx";
import { Loading } from "../components/loading.tsx";
import { Dashboard } from "../dashboard/dashboard.tsx";
import { type Direction, HeadPanel } from "../head/head-panel.tsx";
import { isHead, networkInView, useChainName } from "../head/networks.ts";
import { useIsWide } from "../homes.ts";
import type { Load } from "../hooks.ts";
import { goTo } from "../route.ts";
import { Tokens } from "../tokens/tokens.tsx";
import { counted } from "../words.ts";
import { type AccountSearch, AccountSearchNotice } from "./account-search.tsx";
import { Balance } from "./balance.tsx";
import { useFigures } from "./figures.ts";
import { Navigation } from "./navigation.ts";
import { Notices } from "./notices.tsx";

export type HomePage = "send" | "receive" | "tidy" | Direction;

interface HomeProps {
  wallet: WalletStatus;
  search: AccountSearch;
  onOpen: (page: HomePage) => void;
  /** Called once the account's whole balance is shown. */
  onBalance: () => void;
}

export function Home(props: HomeProps): VNode {
  const { wallet } = props;
  const Content = isHead(networkInView(wallet)) ? HeadHoldings : Holdings;
  return (
    <>
      <h1 class="for-readers">Home</h1>
      <Notices findings={wallet.notices} />
      {/* The key clears one account's figures before another's name is shown above them. */}
      <Content key={`${wallet.account} ${wallet.network} ${wallet.gateway}`} {...props} />
    </>
  );
}

function HeadHoldings(props: HomeProps): VNode {
  const head = useChainLoad({ fresh: () => ask({ type: "head" }) });
  return <Holdings {...props} head={head} />;
}

function Holdings({ wallet, search, onOpen, onBalance, head }: HomeProps & { head?: Load<HeadView> }): VNode {
  const home = useFigures({ takesFirstLook: true });
  const isWide = useIsWide();
  const isWhole = home.value?.isPartial === false;
  useEffect(() => void (isWhole && onBalance()), [isWhole]);
  const chain = useChainName(networkInView(wallet));
  const isWatchOnly = wallet.accounts.some(({ id, isWatchOnly }) => id === wallet.account && isWatchOnly);
  function reload(): void {
    home.reload();
    head?.reload();
  }
  const panel = head && <HeadPanel head={head} chain={chain} isWatchOnly={isWatchOnly} onMove={onOpen} />;
  const progress = home.isReading && <ReadingProgress />;
  const searchNotice = <AccountSearchNotice search={search} />;
  const receive = (
    <Button onClick={() => onOpen("receive")}>
      <Icon name="receive" />
      Receive
    </Button>
  );
  if (!home.value) {
    return (
      <>
        <Loading of={{ ...home, reload }}>{head ? "Reading the head…" : "Reading your balance…"}</Loading>
        {progress}
        {home.error !== undefined && receive}
        {searchNotice}
        {home.error !== undefined && head?.value && panel}
      </>
    );
  }

  const figures = home.value;
  const { address, isEmpty, lacksCollateral, transactionsInDoubt, isOnSecondBackend } = figures;
  const cannotSend = isWatchOnly || (head?.value !== undefined && head.value.status !== "Open");
  const awaitsFirstPayment = isEmpty && isWhole && !head && !isWatchOnly;
  const whose = isWatchOnly ? "The watched address" : "Your address";
  const balance = (
    <div class="home-lead">
      <Balance wallet={wallet} figures={figures} load={{ ...home, reload }} />
      <div class="row home-actions">
        <Button look="primary" disabled={cannotSend} onClick={() => onOpen("send")}>
          <Icon name="send" />
          Send
        </Button>
        {receive}
      </div>
    </div>
  );
  const toTidy = <LinkButton onClick={() => onOpen("tidy")}>Set it apart</LinkButton>;
  // These come and go by themselves, so they are under the buttons, which must not move from under a click.
  const notices = (
    <>
      {transactionsInDoubt > 0 && <InDoubt count={transactionsInDoubt} />}
      <OutOfDate of={{ ...home, reload }} />
      {isOnSecondBackend && home.error === undefined && (
        <small data-code="second-backend">The first backend is not available, so Loupe is using the second.</small>
      )}
      {isWatchOnly && <Notice>This account is watch-only. Loupe has no keys for it, so it cannot send.</Notice>}
      {lacksCollateral && !cannotSend && (
        <Notice severity="caution" role="status" code="lacks-collateral" more={toTidy}>
          A site looked for collateral and found none. Tidy up sets 5 ADA apart for that, and it stays yours.
        </Notice>
      )}
      {progress}
      {searchNotice}
      {panel}
      {awaitsFirstPayment && <FirstPayment address={address} />}
    </>
  );
  const tools = (
    <>
      <Tool icon="tidy" name="Tidy up" disabled={cannotSend} onClick={() => onOpen("tidy")} />
      <Tool icon="list" name="Outputs" onClick={() => goTo("outputs")} />
    </>
  );
  const holdings = (
    <>
      <Tokens wallet={wallet} figures={figures} mayLookUp={isWhole && home.error === undefined} tools={tools} />
      {!awaitsFirstPayment && (
        <Section title={head ? `${whose}, in the head and on ${chain}` : whose}>
          <Copyable what="address" text={address} />
        </Section>
      )}
    </>
  );
  if (isWide)
    return <Dashboard wallet={wallet} figures={figures} balance={balance} notices={notices} holdings={holdings} />;
  return (
    <>
      {balance}
      {notices}
      {holdings}
    </>
  );
}

function FirstPayment({ address }: { address: string }): VNode {
  return (
    <section class="first-payment" data-code="first-payment">
      <h2>Ready for your first payment</h2>
      <p>Give this address to an exchange or to whoever is paying you. Receive has it as a QR code.</p>
      <Copyable what="address" text={address} />
    </section>
  );
}

interface ToolProps {
  icon: IconName;
  name: string;
  disabled?: boolean;
  onClick: () => void;
}

/** It shows its name where there is room. */
function Tool({ icon, name, disabled, onClick }: ToolProps): VNode {
  return (
    <button class="icon-button holdings-tool" type="button" title={name} disabled={disabled} onClick={onClick}>
      <Icon name={icon} />
      <span>{name}</span>
    </button>
  );
}

function InDoubt({ count }: { count: number }): VNode {
  const ways = useContext(Navigation);
  const toActivity = ways && <LinkButton onClick={ways.toActivity}>Open Activity</LinkButton>;
  return (
    <Notice severity="caution" role="status" code="in-doubt" more={toActivity}>
      {counted(count, "transaction")} may still go through, which this balance does not count. Look before you pay
      again.
    </Notice>
  );
}
