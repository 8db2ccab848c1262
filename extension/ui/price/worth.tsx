import type { Home, PriceView } from "#background";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../background.ts";
import { timeAgo } from "../words.ts";

/** What the balance is worth. It has its line from the start, so that nothing moves when the price comes. */
export function Worth({ figures }: { figures: Home }): VNode {
  const [price, setPrice] = useState<PriceView | null>();
  useEffect(() => {
    let isLatest = true;
    async function read(): Promise<void> {
      const cached = await ask({ type: "price" });
      if (isLatest && cached) setPrice(cached);
      const fresh = await ask({ type: "price", fresh: true });
      if (isLatest) setPrice(fresh);
    }
    read().catch(() => isLatest && setPrice(null));
    return () => void (isLatest = false);
  }, [figures]);

  if (!price) return <p id="worth">{price === null ? "No price from CoinGecko just now" : "Reading the price…"}</p>;
  return (
    <p id="worth">
      {price.worth !== null && (
        <strong>
          ≈ <span class="private">{price.worth}</span> {price.currency}{" "}
        </strong>
      )}
      at {price.ofOneAda}
      {price.updatedAt && `, ${timeAgo(price.updatedAt)}`}
    </p>
  );
}
