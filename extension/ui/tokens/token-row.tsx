import type { TokenView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Copyable, Fact } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Fold } from "../components/lazy.tsx";
import { Standing, TokenName, Units } from "../components/token-name.tsx";
import { useAction } from "../hooks.ts";
import { TokenPicture, usePicture } from "./picture.tsx";

const STANDINGS: Partial<Record<TokenView["standing"], string>> = {
  registered: "The token registry lists this name. That says nothing of what the token is worth.",
  unverified: "Anyone can give a token any name, picture or decimals.",
  lookalike: "It is named like ADA or like a different token, and may be an imitation.",
};

export function TokenRow({ token, onChange }: { token: TokenView; onChange: () => Promise<void> }): VNode {
  const { unit, name, ticker, fingerprint, quantity, decimals, isNft, isHidden } = token;
  const picture = usePicture(isHidden ? null : token.picture);
  const hiding = useAction();
  const toggle = (): unknown => hiding.run(() => ask({ type: "hideToken", unit, hidden: !isHidden }).then(onChange));

  const summary = (
    <>
      <TokenPicture of={token} source={picture} />
      <span class="holding">
        <span class="row-ends">
          <strong>
            <TokenName of={token} text={name} />
          </strong>
          <span class="quantity">{quantity}</span>
        </span>
        <span class="row-ends">
          <small>
            {ticker && <TokenName of={token} />} {isNft && "NFT"} <Standing of={token} />
          </small>
          <Units of={token} />
        </span>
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
        <small>{STANDINGS[token.standing]} Only the fingerprint says which token this is.</small>
        {!token.lacksDecimals && !isNft && <Fact name="Decimals">{decimals}</Fact>}
        {decimals > 0 && <Fact name="In smallest units">{token.units}</Fact>}
        <Copyable what="fingerprint" text={fingerprint ?? ""} />
        <Copyable what="policy and asset name" text={unit} />
        <Failure error={hiding.error} />
        <Button busy={hiding.busy} onClick={toggle}>
          {isHidden ? "Show this token" : "Hide this token"}
        </Button>
      </Fold>
    </li>
  );
}
