import type { TokenView } from "#background";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Trouble } from "../backend/trouble.tsx";
import { ask } from "../background.ts";
import { Empty } from "../components/feedback.tsx";
import { TextField } from "../components/fields.tsx";
import { Pager } from "../components/pager.tsx";
import { Screen, type ScreenProps } from "../components/screen.tsx";
import { TokenName as Name, Standing } from "../components/token-name.tsx";
import { useAction } from "../hooks.ts";
import { useTokenPage } from "../tokens/token-page.ts";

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
  /** The units that are chosen already. */
  except: string[];
  /** The tokens are those on the parent of the head in view. */
  onParent?: boolean;
  onPick: (token: TokenView) => void;
}

export function TokenPicker({ except, onParent, onPick, ...screen }: TokenPickerProps): VNode {
  const [{ search, turnedTo }, setQuery] = useState({ search: "", turnedTo: 0 });
  const { page, lookUp } = useTokenPage({ kind: "all", search, page: turnedTo }, { onParent });
  const picking = useAction();
  const isLeft = useRef(false);
  useLayoutEffect(() => () => void (isLeft.current = true), []);

  const shown = page.value?.items.filter(({ unit }) => !except.includes(unit));

  // Without its decimals, "5" would be read as five of the token's smallest unit.
  async function pick(unit: string): Promise<void> {
    const [token] = await ask({ type: "describeTokens", units: [unit], onParent });
    if (!token) throw new Error("The account no longer holds this token.");
    if (!isLeft.current) onPick(token);
  }

  return (
    <Screen title="Choose a token" {...screen}>
      <TextField
        label="Search by name or fingerprint"
        value={search}
        onChange={(search) => setQuery({ search, turnedTo: 0 })}
        optional
      />
      <Trouble of={page} />
      {picking.error === undefined ? (
        <Trouble of={lookUp}>Some names and decimals could not be looked up.</Trouble>
      ) : (
        <Trouble of={picking} />
      )}
      {shown?.length === 0 && (
        <Empty icon="search" title="No token matches">
          Hidden ones show when you search for them.
        </Empty>
      )}
      <ul class="list token-choices">
        {shown?.map((token) => (
          <li key={token.unit}>
            <button
              class="list-row"
              type="button"
              data-unit={token.unit}
              disabled={picking.busy}
              onClick={() => picking.run(() => pick(token.unit))}
            >
              <TokenName token={token} />
              <span class="quantity private">{token.lacksDecimals ? "…" : token.quantity}</span>
            </button>
          </li>
        ))}
      </ul>
      {page.value && (
        <Pager
          {...page.value}
          hasMore={page.value.page + 1 < page.value.pages}
          onTurn={(turnedTo) => setQuery({ search, turnedTo })}
        />
      )}
    </Screen>
  );
}
