import type { TokenView } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../components/icon.tsx";
import { Standing, TokenName } from "../components/token-name.tsx";
import { goTo } from "../route.ts";
import { usePicture } from "./picture.tsx";

export function Gallery({ nfts }: { nfts: TokenView[] }): VNode {
  return (
    <ul class="gallery" aria-label="NFTs">
      {nfts.map((nft) => (
        <li key={nft.unit} data-unit={nft.unit}>
          <button type="button" onClick={() => goTo("token", nft.unit)}>
            <Artwork of={nft} />
            <strong>
              <TokenName of={nft} text={nft.name} />
            </strong>
            <Standing of={nft} />
          </button>
        </li>
      ))}
    </ul>
  );
}

/** A square that keeps its size while the picture loads, and where there is none. */
export function Artwork({ of, alt = "" }: { of: TokenView; alt?: string }): VNode {
  const source = usePicture(of.isHidden ? null : of.picture);
  const [broken, setBroken] = useState<string>();
  return (
    <span class="artwork">
      {source && source !== broken ? (
        <img src={source} alt={alt} decoding="async" onError={() => setBroken(source)} />
      ) : (
        <Icon name="image" />
      )}
    </span>
  );
}
