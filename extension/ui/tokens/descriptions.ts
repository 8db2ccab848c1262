// Names, decimals and pictures are looked up only for the tokens that are shown, as an account may hold thousands.
import type { TokenView } from "#background";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useRefreshWhileVisible } from "../backend/refresh.ts";
import { ask } from "../background.ts";
import { type Load, useAction } from "../hooks.ts";

const LOOKED_UP_AT_ONCE = 50;

/** A description carries the quantity, so it holds only while that is the same. */
const keyOf = ({ unit, quantity }: TokenView): string => `${unit} ${quantity}`;

/** It fails unless all are known, so what it gives is as good as described, even if it could not be renewed. */
export async function describe(units: string[], onParent?: boolean): Promise<TokenView[]> {
  const views = await ask({ type: "describeTokens", units, onParent });
  return views.map((view) => ({ ...view, isDescribed: true }));
}

export interface Descriptions {
  tokens: TokenView[];
  /** Those that have not been looked up. */
  unknown: Set<TokenView>;
  lookUp: (tokens: TokenView[]) => Promise<void>;
}

export function useDescriptions(held: TokenView[]): Descriptions {
  // Null for a token that was gone by the time that it was asked about.
  const [found, setFound] = useState(new Map<string, TokenView | null>());

  async function lookUp(tokens: TokenView[]): Promise<void> {
    const views = await describe(tokens.map(({ unit }) => unit));
    const answers = tokens.map(
      (token) => [keyOf(token), views.find(({ unit }) => unit === token.unit) ?? null] as const,
    );
    setFound((before) => new Map([...before, ...answers]));
  }

  const known = useMemo(() => {
    const tokens = held.map((token) => {
      const view = !token.isDescribed && found.get(keyOf(token));
      return view ? { ...view, isHidden: token.isHidden } : token;
    });
    return { tokens, unknown: new Set(held.filter((token) => !token.isDescribed && !found.has(keyOf(token)))) };
  }, [held, found]);
  return { ...known, lookUp };
}

/** Looks up the unknown among `wanted`, a batch at a time. After a failure it waits for the timer, or for `reload`. */
export function useLookUp({ unknown, lookUp }: Descriptions, wanted: TokenView[]): Load<never> {
  const { busy, error, trouble, run } = useAction();
  const batch = wanted.filter((token) => unknown.has(token)).slice(0, LOOKED_UP_AT_ONCE);
  const reload = (): void => void run(() => lookUp(batch));
  const isDue = batch.length > 0 && !busy;
  useEffect(() => {
    if (isDue && error === undefined) reload();
  });
  useRefreshWhileVisible(() => isDue && reload());
  return { error: batch.length > 0 ? error : undefined, trouble, busy, reload };
}
