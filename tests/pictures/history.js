// Five months in the life of a made-up wallet.
import { encode, fromHex, hashHex } from "../../devnet/ledger/cbor.ts";
import { startDevnet } from "../../devnet/index.ts";
import { base, bech32Of, deriveAccount, own, reward, strangerKey } from "../support/keys.js";
import { minswapV1, orderOutput } from "../support/orders.js";
import { ADA, coinAt, numbered, SHOP, signed, transaction } from "../support/transactions.js";

const DAYS = 150;
const DAY_MS = 86_400_000;
const FEE = 190_000n;
const unitOf = (policy, name) => policy.repeat(28) + Buffer.from(name).toString("hex");

export const CAFE = base(strangerKey(), strangerKey());
export const DEMO = unitOf("de", "DEMO");
const FERN = unitOf("fe", "FERN");
const HOME = own.address();
const STAKE = bech32Of(reward(own.stake()));

export const swapOutput = (parties) =>
  orderOutput(minswapV1({ unit: DEMO, least: 1_912_400_000n, ...parties }), 504n * ADA);

/** `output` takes `lovelace` from the coin, and the rest comes back. */
export function paying(coin, output, lovelace, note) {
  const metadata = note && new Map([[674, new Map([["msg", [note]]])]]);
  const left = coin.lovelace - lovelace - FEE;
  const fields = { 0: [coin.input], 1: [[fromHex(HOME), left], output], 2: FEE };
  if (metadata) fields[7] = fromHex(hashHex(encode(metadata), 32));
  const tx = transaction(numbered(fields), {}, metadata ?? null);
  return { ...tx, change: coinAt(tx.id, 0, left) };
}

/** Gives the devnet, with its clock at the present, and a large coin of the wallet's. */
export async function liveThroughHistory() {
  let behindMs = DAYS * DAY_MS;
  const devnet = await startDevnet({ now: () => Date.now() - behindMs });
  const pool = devnet.seedPool({ ticker: "FERN", name: "Fern Valley", margin: 0.02, pledge: 250_000n * ADA });
  devnet.seedPool({ ticker: "AMBER", name: "Amber Pool", margin: 0.01, pledge: 100_000n * ADA });
  devnet.seedPool({ ticker: "CORAL", name: "Coral Pool", margin: 0.03, pledge: 40_000n * ADA });
  devnet.describeToken(DEMO, { name: "Demo Token", ticker: "DEMO", decimals: 6 });
  devnet.describeToken(FERN, { name: "Fern", ticker: "FERN", decimals: 0 });
  devnet.fund(SHOP, { [DEMO]: 1n });
  devnet.fund(deriveAccount(Buffer.alloc(16), "", 1).address(), { lovelace: 90_000n * ADA });
  let coin = coinAt(devnet.fund(HOME, { lovelace: 7_400n * ADA }), 0, 7_400n * ADA);
  devnet.fund(HOME, { lovelace: 2n * ADA, [DEMO]: 1_234_500_000n, [FERN]: 86_000n });
  devnet.setRewards(STAKE, 0n, { pool: pool.id, drep: "drep_always_abstain" });

  const send = (tx) => {
    devnet.submit(signed(tx, own.external()).cbor);
    coin = tx.change;
  };
  const pay = (lovelace, note) => send(paying(coin, [fromHex(CAFE), lovelace], lovelace, note));
  let rewards = 0n;
  for (let day = 1; day <= DAYS; day++) {
    behindMs -= DAY_MS;
    if (day % 21 === 0) devnet.fund(HOME, { lovelace: 1_000n * ADA });
    if (day % 33 === 0) pay(310n * ADA, "Catering");
    devnet.setRewards(STAKE, (rewards += BigInt(500_000 + day * 2_200 + ((day * 7919) % 13) * 9_000)));
  }
  pay(12_500_000n, "Invoice 18");
  send(paying(coin, swapOutput(), 504n * ADA));
  return { devnet, coin };
}
