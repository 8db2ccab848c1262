// A stand-in for CoinGecko's /simple/price, on loopback.
import { serve } from "../../devnet/http/server.ts";

export const MAINNET_MAGIC = 764_824_073;
const PRICES = { usd: 0.412345, jpy: 61.5 };

/** `requests` has all that it was sent. While `isDown`, it answers as the real one does over its rate limit. */
export async function startPriceSource(t, now = Date.now) {
  const source = { requests: [], isDown: false };
  const server = await serve(0, (request) => {
    source.requests.push(request);
    if (source.isDown) return { status: 429, body: { status: { error_code: 429 } } };
    const currency = request.query.get("vs_currencies");
    return {
      status: 200,
      body: { cardano: { [currency]: PRICES[currency], last_updated_at: Math.floor(now() / 1000) } },
    };
  });
  t.after(() => server.close());
  return Object.assign(source, { url: `${server.url}/api/v3` });
}
