import type { TokenView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Copyable, Fact } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Fold } from "../components/lazy.tsx";
import { useAction } from "../hooks.ts";
import { mayLackDecimals } from "./descriptions.ts";
import { Thumbnail, usePicture } from "./picture.tsx";

export function TokenRow({ token, onChange }: { token: TokenView; onChange: () => Promise<void> }): VNode {
  const { unit, name, ticker, fingerprint, quantity, decimals, isNft, isHidden } = token;
  const picture = usePicture(isHidden ? null : token.picture);
  const hiding = useAction();
  const toggle = (): unknown => hiding.run(() => ask({ type: "hideToken", unit, hidden: !isHidden }).then(onChange));

  const summary = (
    <>
      <Thumbnail source={picture} />
      <span class="token">
        <span class="row-ends">
          <bdi>{name}</bdi>
          <span>
            <span class="quantity">{quantity}</span> {ticker && <bdi>{ticker}</bdi>}
            {isNft && <small>NFT</small>}
            {mayLackDecimals(token) && <small>in smallest units</small>}
          </span>
        </span>
        <code>{fingerprint}</code>
      </span>
    </>
  );
  return (
    <li data-unit={unit}>
      <Fold title={summary}>
        {picture && isNft && <img class="artwork" src={picture} alt="The NFT's picture" />}
        <p class="token">
          <bdi>{name}</bdi>
        </p>
        <small>Anyone can give a token any name or picture. Only the fingerprint says which token this is.</small>
        {!mayLackDecimals(token) && !isNft && <Fact name="Decimals">{decimals}</Fact>}
        <Copyable what="fingerprint" text={fingerprint} />
        <Copyable what="policy and asset name" text={unit} />
        <Failure error={hiding.error} />
        <Button busy={hiding.busy} onClick={toggle}>
          {isHidden ? "Show this token" : "Hide this token"}
        </Button>
      </Fold>
    </li>
  );
}
