import type { TokenView } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { TextField } from "../components/fields.tsx";
import { Screen, type ScreenProps } from "../components/screen.tsx";
import { TokenName as Name, Standing } from "../components/token-name.tsx";
import { useAction } from "../hooks.ts";
import { describe } from "../tokens/descriptions.ts";
import { useLookup } from "./lookup.ts";

/** As many as one request looks up. */
const SHOWN = 50;

export function TokenName({ token }: { token: TokenView }): VNode {
  return (
    <span class="amount-text">
      <span class="figure">
        <Name of={token} text={token.name} /> {token.ticker !== null && <Name of={token} />}
      </span>
      <Standing of={token} isWhole />
    </span>
  );
}

interface TokenPickerProps extends Pick<ScreenProps, "network" | "onBack"> {
  tokens: TokenView[];
  /** The tokens are those on the parent of the head in view. */
  onParent?: boolean;
  onPick: (token: TokenView) => void;
}

export function TokenPicker({ tokens, onParent, onPick, ...screen }: TokenPickerProps): VNode {
  const [search, setSearch] = useState("");
  const [described, setDescribed] = useState(new Map<string, TokenView>());
  const picking = useAction();
  const isLeft = useRef(false);
  useLayoutEffect(() => () => void (isLeft.current = true), []);

  const wanted = search.trim().toLowerCase();
  const isWanted = ({ name, ticker, fingerprint, unit, isHidden }: TokenView): boolean =>
    wanted === "" ? !isHidden : [name, ticker, fingerprint, unit].some((text) => text?.toLowerCase().includes(wanted));
  const found = tokens.map((token) => described.get(token.unit) ?? token).filter(isWanted);
  const shown = found.slice(0, SHOWN);
  const units = shown.filter(({ isDescribed }) => !isDescribed).map(({ unit }) => unit);
  const describing = useLookup(units.join() || undefined, async () => {
    const views = await describe(units, onParent);
    setDescribed((before) => new Map([...before, ...views.map((view) => [view.unit, view] as const)]));
  });

  // Without its decimals, "5" would be read as five of the token's smallest unit.
  async function pick(unit: string): Promise<void> {
    const [token] = await describe([unit], onParent);
    if (!token) throw new Error("The account no longer holds this token.");
    if (!isLeft.current) onPick(token);
  }

  return (
    <Screen title="Choose a token" {...screen}>
      <TextField label="Search by name or fingerprint" value={search} onChange={setSearch} optional />
      {picking.error === undefined ? (
        <Trouble of={describing}>Some names and decimals could not be looked up.</Trouble>
      ) : (
        <Trouble of={picking} />
      )}
      {found.length === 0 && <p class="placeholder">No token matches. Hidden ones show when you search for them.</p>}
      <ul class="token-choices">
        {shown.map((token) => (
          <li key={token.unit}>
            <button
              type="button"
              data-unit={token.unit}
              disabled={picking.busy}
              onClick={() => picking.run(() => pick(token.unit))}
            >
              <TokenName token={token} />
              <span class="quantity">{token.lacksDecimals ? "…" : token.quantity}</span>
            </button>
          </li>
        ))}
      </ul>
      {found.length > SHOWN && <small>Search to find the other {found.length - SHOWN}.</small>}
    </Screen>
  );
}
