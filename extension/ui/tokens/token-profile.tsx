import type { TokenProfile, TokenView, WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Trouble } from "../backend/trouble.tsx";
import { Button } from "../components/button.tsx";
import { Copyable, Fact, Section } from "../components/data.tsx";
import { Empty, Failure, Notice } from "../components/feedback.tsx";
import { Icon } from "../components/icon.tsx";
import { Loading } from "../components/loading.tsx";
import { Screen } from "../components/screen.tsx";
import { Standing, TokenName, Units } from "../components/token-name.tsx";
import { networkInView } from "../head/networks.ts";
import { useAction, useLoad } from "../hooks.ts";
import { goTo, useRoute } from "../route.ts";
import { Artwork } from "./gallery.tsx";
import { TokenPicture, usePicture } from "./picture.tsx";
import { useLookUp } from "./token-page.ts";

const STANDINGS: Partial<Record<TokenView["standing"], string>> = {
  registered: "The token registry lists this name. That says nothing of what the token is worth.",
  unverified: "Anyone can give a token any name, picture or decimals.",
  lookalike: "It is named like ADA or like a different token, and may be an imitation.",
};

interface PageProps {
  wallet: WalletStatus;
  onBack: () => void;
}

/** The page of the token or NFT at #token/<unit>. */
export function TokenProfilePage(props: PageProps): VNode {
  const [, unit = ""] = useRoute();
  return <ProfileOf key={unit} unit={unit} {...props} />;
}

function ProfileOf({ wallet, onBack, unit }: PageProps & { unit: string }): VNode {
  const profile = useLoad(() => ask({ type: "token", unit }));
  const token = profile.value?.token;
  const lookUp = useLookUp(token?.isDescribed === false ? [unit] : [], profile.reload);
  const hiding = useAction();
  const screen = { network: networkInView(wallet), onBack, topic: unit };
  if (!profile.value || !token) {
    return (
      <Screen {...screen} title="Token">
        {profile.value === null ? (
          <Empty icon="token" title="This account does not hold that token" />
        ) : (
          <Loading of={profile}>Reading the token…</Loading>
        )}
      </Screen>
    );
  }

  const isWatchOnly = wallet.accounts.some(({ id, isWatchOnly }) => id === wallet.account && isWatchOnly);
  const toggleHidden = (): unknown =>
    hiding.run(() => ask({ type: "hideToken", unit, hidden: !token.isHidden }).then(profile.reload));
  const footer = (
    <>
      <Failure error={hiding.error} detail={hiding.detail} />
      <div class="row">
        <Button onClick={toggleHidden}>
          <Icon name={token.isHidden ? "eye" : "eyeOff"} />
          {token.isHidden ? "Show" : "Hide"}
        </Button>
        <Button look="primary" disabled={isWatchOnly} onClick={() => goTo("send", "token", unit)}>
          <Icon name="send" />
          Send
        </Button>
      </div>
    </>
  );
  return (
    <Screen {...screen} footer={footer}>
      <div class={token.isNft ? "token-profile nft" : "token-profile"}>
        {token.isNft && <Artwork of={token} alt="The NFT's picture" />}
        <div class="stack">
          <Heading token={token} />
          <Trouble of={lookUp}>Its name and decimals could not be looked up.</Trouble>
          {token.isHidden && <Notice role="status">It is hidden from your lists, and is still yours.</Notice>}
          {token.standing === "lookalike" && <Notice severity="caution">{STANDINGS.lookalike}</Notice>}
          <Holding token={token} />
          <MakersWords profile={profile.value} />
          <Section title="Fingerprint">
            <Copyable what="fingerprint" text={token.fingerprint ?? ""} />
            <small>
              {token.standing !== "lookalike" && STANDINGS[token.standing]} Only the fingerprint says which token this
              is.
            </small>
          </Section>
          <Section title="Policy">
            <Copyable what="policy" text={profile.value.policy} />
          </Section>
          <Section title="Policy and asset name">
            <Copyable what="policy and asset name" text={token.unit} />
          </Section>
        </div>
      </div>
    </Screen>
  );
}

function Heading({ token }: { token: TokenView }): VNode {
  const picture = usePicture(token.isHidden || token.isNft ? null : token.picture);
  return (
    <div class="token-heading">
      {!token.isNft && <TokenPicture of={token} source={picture} />}
      <div>
        <h1>
          <TokenName of={token} text={token.name} />
        </h1>
        <Standing of={token} />
      </div>
    </div>
  );
}

function Holding({ token }: { token: TokenView }): VNode | null {
  if (token.isNft && token.units === "1") return null;
  return (
    <>
      <Fact name="You hold">
        <span class="private">{token.quantity}</span> {token.ticker !== null && <TokenName of={token} />}{" "}
        {token.lacksDecimals && <Units of={token} />}
      </Fact>
      {!token.lacksDecimals && <Fact name="Decimals">{token.decimals}</Fact>}
      {token.decimals > 0 && (
        <Fact name="In smallest units">
          <span class="private">{token.units}</span>
        </Fact>
      )}
    </>
  );
}

function MakersWords({ profile: { description, attributes } }: { profile: TokenProfile }): VNode | null {
  if (description === null && attributes.length === 0) return null;
  return (
    <Section title="In its maker's words, which Loupe has not checked">
      <div class="makers-words">
        {description !== null && <p dir="auto">{description}</p>}
        {attributes.length > 0 && (
          <dl>
            {attributes.map(([name, value], index) => (
              <div key={index}>
                <dt dir="auto">{name}</dt>
                <dd dir="auto">{value}</dd>
              </div>
            ))}
          </dl>
        )}
      </div>
    </Section>
  );
}
