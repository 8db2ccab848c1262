import type { Home, WalletStatus } from "#background";
import type { VNode } from "preact";
import type { ChainLoad } from "../backend/chain-load.ts";
import { IconButton } from "../components/button.tsx";
import { Icon, type IconName } from "../components/icon.tsx";
import { isHead, networkInView } from "../head/networks.ts";
import { Worth } from "../price/worth.tsx";
import { counted, timeAgo } from "../words.ts";

interface BalanceProps {
  wallet: WalletStatus;
  figures: Home;
  load: Pick<ChainLoad<Home>, "busy" | "isFresh" | "reload">;
}

export function Balance({ wallet, figures, load }: BalanceProps): VNode {
  const { ada, rewards, pendingTransactions, isPartial } = figures;
  const network = networkInView(wallet);
  const inHead = isHead(network);
  const [whole, decimals] = ada.split(".");
  const [icon, freshness] = freshnessOf(figures, load.isFresh, inHead);
  return (
    <section class="balance" aria-busy={load.busy} data-partial={isPartial}>
      <h2>
        {inHead ? "Balance in the head" : isPartial ? "Balance so far" : "Balance"}
        {network?.isTest && ", in test ADA"}
      </h2>
      <IconButton icon="refresh" label="Refresh" onClick={load.reload} />
      <p id="balance" style={{ "--whole": whole?.length, "--decimals": decimals?.length ?? 0 }}>
        <span class="private">
          {whole}
          {decimals && <span class="dimmed">.{decimals}</span>}
        </span>{" "}
        <span class="dimmed">ADA</span>
      </p>
      {wallet.price && !network?.isTest && <Worth key={JSON.stringify(wallet.price)} figures={figures} />}
      <p class="balance-line">
        {load.busy ? <span class="spinner" /> : <Icon name={icon} />}
        <span>
          {freshness}
          {pendingTransactions > 0 && ` · ${counted(pendingTransactions, "transaction")} waiting`}
          {rewards !== "0" && (
            <>
              {" · "}
              <span class="private">{rewards}</span> ADA in rewards
            </>
          )}
        </span>
      </p>
    </section>
  );
}

function freshnessOf({ isPartial, readAt }: Home, isFresh: boolean, inHead: boolean): [IconName, string] {
  if (isPartial) return ["waiting", "Still being checked"];
  if (!isFresh) return ["waiting", readAt ? `Read ${timeAgo(readAt)}` : "Read earlier"];
  return ["check", inHead ? "As its node reports it" : "Up to date"];
}
