import type { Home, Spendable, TokenView } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { Row } from "../components/list.tsx";
import { isMarked, Standing, TokenName, Units } from "../components/token-name.tsx";
import { goTo } from "../route.ts";
import { TokenPicture, usePicture } from "./picture.tsx";

export function TokenRow({ token }: { token: TokenView }): VNode {
  const picture = usePicture(token.isHidden ? null : token.picture);
  const subtitle = (token.ticker !== null || isMarked(token)) && (
    <>
      {token.ticker !== null && <TokenName of={token} />} <Standing of={token} />
    </>
  );
  return (
    <Row
      data-unit={token.unit}
      picture={<TokenPicture of={token} source={picture} />}
      title={<TokenName of={token} text={token.name} />}
      subtitle={subtitle}
      value={<span class="private">{token.quantity}</span>}
      subvalue={(token.lacksDecimals || token.hasOwnDecimals) && <Units of={token} />}
      onClick={() => goTo("token", token.unit)}
    />
  );
}

/** Each token must sit beside some ADA, which cannot be sent without it. */
export function AdaRow({ figures }: { figures: Home }): VNode {
  const { ada, tokenCount, isPartial } = figures;
  const [parts, setParts] = useState<Spendable | null>();
  useEffect(() => {
    let isLatest = true;
    const show = (found: Spendable | null): unknown => isLatest && setParts(found);
    // Without the parts the row still has the balance, and Home says why the backend fails.
    if (tokenCount > 0 && !isPartial) ask({ type: "spendable" }).then(show, () => show(null));
    return () => void (isLatest = false);
  }, [ada, tokenCount, isPartial, parts === null && figures]);
  const known = tokenCount > 0 && parts;
  return (
    <Row
      data-unit="lovelace"
      picture={<span class="token-picture ada" data-initial="₳" aria-hidden />}
      title="ADA"
      subtitle={
        known && (
          <>
            <span class="private">{known.keptWithTokens}</span> kept with tokens
          </>
        )
      }
      value={<span class="private">{ada}</span>}
      subvalue={
        known && (
          <>
            <span class="private">{known.ada}</span> to spend
          </>
        )
      }
    />
  );
}
