import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useChainLoad } from "../backend/chain-load.ts";
import { ReadingProgress } from "../backend/progress.tsx";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Copyable, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { Loading } from "../components/loading.tsx";
import { Fold, Paged } from "../components/lazy.tsx";
import { Screen } from "../components/screen.tsx";
import { isHead, useChainName } from "../head/networks.ts";
import { Notices } from "../wallet/notices.tsx";
import { timeAgo } from "../words.ts";
import { QrCode } from "./qr-code.tsx";

export function Receive({ wallet, onBack }: { wallet: WalletStatus; onBack: () => void }): VNode {
  const addresses = useChainLoad({
    cached: () => ask({ type: "cachedReceive" }),
    fresh: () => ask({ type: "receive" }),
    isCostly: true,
  });
  const [wantsFresh, setWantsFresh] = useState(false);
  const network = wallet.networks.find(({ id }) => id === wallet.network);
  const chain = useChainName(network);
  const account = wallet.accounts.find(({ id }) => id === wallet.account);
  const { fresh, used, readAt } = addresses.value ?? {};
  const address = (wantsFresh ? fresh : undefined) ?? addresses.value?.address;

  return (
    <Screen title="Receive" network={network} onBack={onBack}>
      <Notices findings={wallet.notices} />
      {account?.isWatchOnly && (
        <Notice severity="caution">This account is watch-only. Loupe cannot spend what arrives here.</Notice>
      )}
      {isHead(network) && (
        <Notice>Your addresses are the same on {chain}. What is paid to them there stays outside the head.</Notice>
      )}
      {address && (
        <>
          <QrCode text={address} label="The address as a QR code" />
          <Section title={`${wantsFresh ? "A fresh address" : "The main address"} of ${account?.name}`}>
            <Copyable what="address" text={address} />
            {wantsFresh && (
              <small>It has never been paid. It shares this account's stake key, so anyone can link the two.</small>
            )}
          </Section>
        </>
      )}
      {fresh && (
        <Button onClick={() => setWantsFresh(!wantsFresh)}>
          {wantsFresh ? "Show the main address" : "Show a fresh address"}
        </Button>
      )}
      {readAt && (
        <Trouble of={addresses}>
          These addresses still work. Which of them have been paid was read {timeAgo(readAt)}.
        </Trouble>
      )}
      {used && readAt ? (
        <Fold title={`Used addresses (${used.length})`}>
          {used.length === 0 && <p class="muted">No address of this account has been paid yet.</p>}
          <Paged items={used}>{(each) => <Copyable key={each} what="used address" text={each} />}</Paged>
        </Fold>
      ) : (
        <Loading of={addresses}>Reading your addresses…</Loading>
      )}
      {addresses.isReading && <ReadingProgress />}
    </Screen>
  );
}
