// What a newcomer finds on the chain that `npm start` runs.
import type { Controls } from "./controls.ts";
import { parseAddress } from "./ledger/address.ts";
import { toHex } from "./ledger/cbor.ts";

const ADA = 1_000_000n;
const unitOf = (name: string): string => "de".repeat(28) + toHex(Buffer.from(name));
const TOKEN = unitOf("DEMO");

/** A magnifying glass, 64 pixels square. */
const PICTURE =
  "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAEAAAABAAgMAAADXB5lNAAAACVBMVEUdTon///9/yPjgOFGsAAAAmklEQVR42tVTwRGAIAyDByO4D27gg/hwBPdxBB52SgHxKO2dvrxTfs2lCTTFmH8dB3heW6QjCD0l1wiig/c4zES8Z8BKFDE1IBESpQFYMrCFprlmIOIGyDXtaK4VuHxdMUk2nwPkTdVbnp+vJqZnqqZecwkyOYhseXQl/ZGJnPvB8y8bNEDtle8By0SqWRDASyKSYaWG8d/5jwdIp4Wfqytj6AAAAABJRU5ErkJggg==";

/** The tokens get an output of their own, which leaves the other fit for collateral. */
const WITH_TOKENS = 2n * ADA;

/** Gives the transaction's id. */
export type Payer = (address: string, lovelace: bigint, tokens: Record<string, bigint>) => string;

function seedStaking(controls: Controls): void {
  const pools = [
    {
      ticker: "AMBER",
      name: "Amber Pool",
      margin: 0.01,
      pledge: 100_000n * ADA,
      stake: 21_400_000n * ADA,
      delegators: 1840,
    },
    {
      ticker: "BERYL",
      name: "Beryl Pool",
      margin: 0.025,
      cost: 340n * ADA,
      pledge: 500_000n * ADA,
      stake: 55_000_000n * ADA,
      delegators: 6212,
    },
    { ticker: "CORAL", name: "Coral Pool", margin: 0, pledge: 5_000n * ADA, stake: 830_000n * ADA, delegators: 57 },
  ];
  for (const pool of pools) controls.seedPool({ ...pool, description: "A made-up pool on the local chain." });
  for (const givenName of ["Hazel", "Linden", "Rowan"])
    controls.seedDrep(undefined, "key", { givenName, objectives: "A made-up DRep on the local chain." });
  controls.seedProposal(undefined, 0, { title: "Try a vote", abstract: "A made-up proposal. It changes nothing." });
}

/** Seeds the chain, and gives the faucet's way to pay: with a token and an NFT the first time for each address. */
export function seedDemo(controls: Controls): Payer {
  seedStaking(controls);
  controls.describeToken(TOKEN, { name: "Demo Token", ticker: "DEMO", decimals: 6 });

  const welcomed = new Set<string>();
  return (address, lovelace, tokens) => {
    const { text } = parseAddress(address);
    if (welcomed.has(text) || Object.keys(tokens).length > 0) return controls.fund(address, { lovelace, ...tokens });
    const number = welcomed.size + 1;
    const nft = unitOf(`Lens${number}`);
    const txId = controls.fund(address, [
      { lovelace: lovelace >= 2n * WITH_TOKENS ? lovelace - WITH_TOKENS : lovelace },
      { lovelace: WITH_TOKENS, [TOKEN]: 1_234_500_000n, [nft]: 1n },
    ]);
    controls.describeToken(nft, { name: `Lens #${number}`, image: PICTURE });
    welcomed.add(text);
    return txId;
  };
}
