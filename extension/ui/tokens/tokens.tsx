import type { Home, TokenKind, TokenQuery, WalletStatus } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { IconButton, LinkButton } from "../components/button.tsx";
import { Empty } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { List } from "../components/list.tsx";
import { Pager } from "../components/pager.tsx";
import { Tabs } from "../components/tabs.tsx";
import { counted } from "../words.ts";
import { Gallery } from "./gallery.tsx";
import { type Answered, useTokenPage } from "./token-page.ts";
import { AdaRow, TokenRow } from "./token-row.tsx";

const FIRST_QUERY: TokenQuery = { kind: "tokens", search: "", page: 0 };

/** Back from a token's page returns to the list as it was left. */
let left: { view: string; query: TokenQuery } | undefined;

interface TokensProps {
  wallet: WalletStatus;
  figures: Home;
  /** False while the balance is partial, or the backend is failing. */
  mayLookUp: boolean;
  /** Goes beside the search button. */
  tools: ComponentChildren;
}

export function Tokens({ wallet, figures, mayLookUp, tools }: TokensProps): VNode {
  const view = `${wallet.account} ${wallet.network}`;
  const [query, setQuery] = useState(left?.view === view ? left.query : FIRST_QUERY);
  const [isSearching, setSearching] = useState(query.search !== "");
  const [wantsAll, setWantsAll] = useState(false);
  const looksUp = !mayLookUp ? "none" : wantsAll ? "all" : "shown";
  const { page, lookUp } = useTokenPage(query, { balance: figures, looksUp });
  const top = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (left = { view, query }), [query]);
  useLayoutEffect(() => {
    if (isSearching && query.search === "") top.current?.querySelector("input")?.focus();
  }, [isSearching]);

  const { nftCount = 0, hiddenCount = 0, unknownCount = 0 } = page.value ?? {};
  const tabs: { id: TokenKind; name: string; count?: number }[] = [
    { id: "tokens", name: "Tokens" },
    { id: "nfts", name: "NFTs", count: nftCount || undefined },
  ];
  if (hiddenCount > 0 || query.kind === "hidden") tabs.push({ id: "hidden", name: "Hidden" });
  function toggleSearch(): void {
    setSearching(!isSearching);
    setQuery({ ...query, search: "", page: 0 });
  }
  function turn(to: number): void {
    setQuery({ ...query, page: to });
    top.current?.scrollIntoView();
  }
  const allTools = (
    <span class="holdings-tools">
      {(figures.tokenCount > 0 || isSearching) && (
        <IconButton
          icon={isSearching ? "cross" : "search"}
          label={isSearching ? "Close the search" : "Search tokens"}
          onClick={toggleSearch}
        />
      )}
      {tools}
    </span>
  );

  return (
    <div class="holdings" ref={top}>
      <Tabs
        label="Tokens and NFTs"
        tabs={tabs}
        value={query.kind}
        onChange={(kind) => setQuery({ ...query, kind, page: 0 })}
        tools={allTools}
      >
        {isSearching && (
          <TextField
            kind="search"
            label="Search by name, policy or fingerprint"
            value={query.search ?? ""}
            onChange={(search) => setQuery({ ...query, search, page: 0 })}
          />
        )}
        <Trouble of={page} />
        <Trouble of={lookUp}>Some names and decimals could not be looked up.</Trouble>
        {unknownCount > 0 && (wantsAll || query.search !== "") && (
          <small class="holdings-unknown">
            <span role="status">{counted(unknownCount, "token")} not looked up yet, so a name may be missed.</span>
            <LinkButton onClick={() => setWantsAll(!wantsAll)}>
              {wantsAll ? "Stop looking up" : "Look up all"}
            </LinkButton>
          </small>
        )}
        <Found answered={page.value} query={page.value?.query ?? query} figures={figures} />
        {page.value && <Pager {...page.value} hasMore={page.value.page + 1 < page.value.pages} onTurn={turn} />}
        {wallet.gateway === undefined && page.value?.query.kind === "nfts" && page.value.items.some(lacksPicture) && (
          <small>Pictures from outside are off. To see them, choose an IPFS gateway in Settings.</small>
        )}
      </Tabs>
    </div>
  );
}

const lacksPicture = ({ picture }: { picture: string | null }): boolean => picture === null;

function Found({ answered, query, figures }: { answered?: Answered; query: TokenQuery; figures: Home }): VNode | null {
  const items = answered?.items ?? [];
  const hasAda = query.kind === "tokens" && !query.search?.trim() && !answered?.page;
  if (items.length === 0 && !hasAda) return answered ? <div role="status">{nothingFor(query)}</div> : null;
  if (query.kind === "nfts") return <Gallery nfts={items} />;
  return (
    <List label={query.kind === "hidden" ? "Hidden tokens" : "Tokens"}>
      {hasAda && <AdaRow figures={figures} />}
      {items.map((token) => (
        <TokenRow key={token.unit} token={token} />
      ))}
    </List>
  );
}

function nothingFor({ kind, search }: TokenQuery): VNode {
  if (search?.trim()) return <Empty icon="search" title="Nothing matches in this list" />;
  if (kind === "hidden") return <Empty icon="eyeOff" title="Nothing is hidden" />;
  return (
    <Empty icon="image" title="No NFTs yet">
      Those that you receive will be shown here.
    </Empty>
  );
}
