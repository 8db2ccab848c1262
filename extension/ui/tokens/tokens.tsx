import type { TokenView } from "#background";
import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { Button } from "../components/button.tsx";
import { Select, TextField } from "../components/fields.tsx";
import { Pager } from "../components/pager.tsx";
import { counted } from "../words.ts";
import { useDescriptions, useLookUp } from "./descriptions.ts";
import { TokenRow } from "./token-row.tsx";

const PAGE_SIZE = 25;

const KINDS = [
  { id: "all", name: "All", has: (token: TokenView) => !token.isHidden },
  { id: "tokens", name: "Tokens", has: (token: TokenView) => !token.isHidden && !token.isNft },
  { id: "nfts", name: "NFTs", has: (token: TokenView) => !token.isHidden && token.isNft },
  { id: "hidden", name: "Hidden", has: (token: TokenView) => token.isHidden },
] as const;

type Kind = (typeof KINDS)[number]["id"];

function matching(tokens: TokenView[], kind: Kind, search: string): TokenView[] {
  const sought = search.trim().toLowerCase();
  const isOfKind = (KINDS.find(({ id }) => id === kind) ?? KINDS[0]).has;
  const isSought = ({ name, ticker, fingerprint, unit }: TokenView): boolean =>
    [name, ticker].some((text) => text?.toLowerCase().includes(sought)) ||
    [fingerprint, unit].some((id) => id?.startsWith(sought));
  return tokens.filter((token) => isOfKind(token) && isSought(token));
}

interface TokensProps {
  held: TokenView[];
  hasGateway: boolean;
  /** False while the balance is partial, or the backend is failing. */
  mayLookUp: boolean;
  /** Called when a token has been hidden or shown. */
  onChange: () => Promise<void>;
}

export function Tokens({ held, hasGateway, mayLookUp, onChange }: TokensProps): VNode {
  const [{ kind, search, turnedTo }, setFilter] = useState({ kind: "all" as Kind, search: "", turnedTo: 0 });
  const [wantsAll, setWantsAll] = useState(false);
  const top = useRef<HTMLDivElement>(null);
  const descriptions = useDescriptions(held);
  const { tokens, unknown } = descriptions;
  const found = useMemo(() => matching(tokens, kind, search), [tokens, kind, search]);
  const pages = Math.max(1, Math.ceil(found.length / PAGE_SIZE));
  const page = Math.min(turnedTo, pages - 1);
  const shown = found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  const wanted = wantsAll ? [...new Set([...shown, ...unknown])] : shown;
  const lookUp = useLookUp(descriptions, mayLookUp ? wanted : []);

  if (held.length === 0) return <p class="muted">None yet.</p>;
  const turn = (to: number): void => {
    setFilter({ kind, search, turnedTo: to });
    top.current?.scrollIntoView();
  };
  return (
    <div class="stack" ref={top}>
      <div class="row token-filter">
        <TextField
          label="Search"
          optional
          value={search}
          onChange={(search) => setFilter({ kind, search, turnedTo: 0 })}
        />
        <Select
          label="Show"
          options={KINDS}
          value={kind}
          onChange={(kind) => setFilter({ kind, search, turnedTo: 0 })}
        />
      </div>
      <Trouble of={lookUp}>Some names and decimals could not be looked up.</Trouble>
      {unknown.size > 0 && (wantsAll || search !== "" || kind === "nfts") && (
        <>
          <small role="status">
            {counted(unknown.size, "token")} not looked up yet, so a ticker or an NFT may be missed.
          </small>
          <Button onClick={() => setWantsAll(!wantsAll)}>{wantsAll ? "Stop looking up" : "Look up all"}</Button>
        </>
      )}
      {shown.length === 0 ? (
        <p class="muted" role="status">
          {search ? "Nothing matches." : kind === "all" ? "All your tokens are hidden." : "None."}
        </p>
      ) : (
        <ul class="rows" aria-label="Tokens and NFTs">
          {shown.map((token) => (
            <TokenRow key={token.unit} token={token} onChange={onChange} />
          ))}
        </ul>
      )}
      <Pager page={page} pages={pages} hasMore={page + 1 < pages} onTurn={turn} />
      {!hasGateway && shown.some(({ isNft, picture }) => isNft && !picture) && (
        <small>Pictures from outside are off. To see them, choose an IPFS gateway in Settings.</small>
      )}
    </div>
  );
}
