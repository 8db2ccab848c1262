import type { Home } from "#background";
import type { VNode } from "preact";
import type { ChainLoad } from "../backend/chain-load.ts";
import { IconButton } from "../components/button.tsx";
import { counted, timeAgo } from "../words.ts";

interface BalanceProps {
  figures: Home;
  load: Pick<ChainLoad<Home>, "busy" | "isFresh" | "reload">;
  isTest: boolean;
  inHead: boolean;
}

export function Balance({ figures, load, isTest, inHead }: BalanceProps): VNode {
  const { ada, rewards, pendingTransactions, isPartial, readAt } = figures;
  const facts = [
    inHead ? "As its node reports it" : `Rewards: ${rewards} ADA`,
    pendingTransactions > 0 && `${counted(pendingTransactions, "transaction")} waiting`,
    isPartial ? "Still being checked" : !load.isFresh && readAt && `Read ${timeAgo(readAt)}`,
  ];
  return (
    <section class={isTest ? "balance test" : "balance"} aria-busy={load.busy} data-partial={isPartial}>
      <h2>
        {inHead ? "Balance in the head" : isPartial ? "Balance so far" : "Balance"}
        {isTest && ", in test ADA"}
        {load.busy && <span class="spinner" />}
      </h2>
      <IconButton icon="refresh" label="Refresh" onClick={load.reload} />
      <p class="ada" id="balance" style={{ "--characters": ada.length }}>
        {ada} <span class="unit">ADA</span>
      </p>
      <p>{facts.filter(Boolean).join(" · ")}</p>
    </section>
  );
}
