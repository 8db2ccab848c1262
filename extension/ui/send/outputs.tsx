import type { OutputView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Amounts } from "../components/amounts.tsx";
import { Button } from "../components/button.tsx";
import { Copyable } from "../components/data.tsx";
import { Badge, Empty } from "../components/feedback.tsx";
import { Fold } from "../components/lazy.tsx";
import { Loading } from "../components/loading.tsx";
import { Pager } from "../components/pager.tsx";
import { Screen } from "../components/screen.tsx";
import { networkInView } from "../head/networks.ts";
import { useLoad } from "../hooks.ts";
import { goTo } from "../route.ts";
import { counted } from "../words.ts";

interface Choice {
  chosen: string[];
  onChange: (chosen: string[]) => void;
}

export function Outputs({ wallet, onBack }: { wallet: WalletStatus; onBack: () => void }): VNode {
  const canSign = !wallet.accounts.find(({ id }) => id === wallet.account)?.isWatchOnly;
  const footer = canSign && <Button onClick={() => goTo("tidy")}>Tidy up</Button>;
  return (
    <Screen title="Outputs" network={networkInView(wallet)} onBack={onBack} footer={footer}>
      <p class="muted">
        Your balance lies in separate pieces, called outputs, like the notes in a purse. A payment spends whole ones,
        and you get the change.
      </p>
      <OutputList />
    </Screen>
  );
}

/** With a `choice`, each output can be ticked. */
export function OutputList({ choice }: { choice?: Choice }): VNode {
  const [wanted, setWanted] = useState(0);
  const asked = useRef(wanted);
  const list = useLoad(() => ask({ type: "outputs", page: asked.current }));
  useLayoutEffect(() => {
    if (asked.current === wanted) return;
    asked.current = wanted;
    list.reload();
  }, [wanted]);

  if (!list.value || list.error !== undefined) return <Loading of={list}>Reading the outputs…</Loading>;
  const { rows, total, page, pages } = list.value;
  if (total === 0) return <Empty icon="coins" title="This account has no outputs" />;
  return (
    <>
      <small>{counted(total, "output")}, the largest first.</small>
      <Pager page={page} pages={pages} hasMore={page + 1 < pages} onTurn={setWanted} />
      <ul class="outputs" aria-label="Outputs">
        {rows.map((output) => (
          <OutputRow key={output.id} output={output} choice={choice} />
        ))}
      </ul>
    </>
  );
}

function OutputRow({ output, choice }: { output: OutputView; choice?: Choice }): VNode {
  const { id, address, ada, tokens, moreTokens, isPending, hasAttachment } = output;
  const isChosen = choice?.chosen.includes(id);
  const toggle = (): void =>
    choice?.onChange(isChosen ? choice.chosen.filter((one) => one !== id) : [...choice.chosen, id]);
  const heading = (
    <>
      <strong class="tabular">
        <span class="private">{ada}</span> ADA
      </strong>
      {isPending && <Badge>Waiting</Badge>}
      {hasAttachment && <Badge tone="caution">Carries data, lost if spent</Badge>}
    </>
  );
  return (
    <li data-output={id}>
      {choice ? (
        <label class="output-heading checkbox">
          <input type="checkbox" checked={isChosen} onChange={toggle} />
          {heading}
        </label>
      ) : (
        <div class="output-heading">{heading}</div>
      )}
      {tokens.length > 0 && <Amounts amounts={tokens} form="compact" />}
      {moreTokens > 0 && <small>And {counted(moreTokens, "more token")}</small>}
      <Fold title={<code>{`${id.slice(0, 10)}…${id.slice(58)}`}</code>}>
        <Copyable what="output's id" text={id} />
        <Copyable what="output's address" text={address} />
      </Fold>
    </li>
  );
}
