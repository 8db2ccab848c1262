// A wallet that has been in use for a while, so that what it stores has one of each usual thing.
import type { Receive, Service, TokenPage } from "#background";
import type { Devnet } from "../../../devnet/index.ts";
import type { HeadlessWallet, Site } from "./headless.ts";

const ADA = 1_000_000n;
/** Enough for lists to be sorted, and maps to be split, in the ways that long ones are. */
const OUTPUTS = 200;
/** Enough for a payment to leave the journal. */
const BLOCKS_TO_SETTLE = 300;
const PAYEE = "addr_test1vpd95kj6tfd95kj6tfd95kj6tfd95kj6tfd95kj6tfd95ksypknf7";
const PNG_START = "iVBORw0KGgoAAAANSUhEUg==";
/** After this a read polls the backend. */
export const LONG_REST_MS = 30 * 60 * 1000;

/** Sets the wallet up on the devnet, and gives its connected sites. */
export async function furnish(wallet: HeadlessWallet, devnet: Devnet, service: Service): Promise<Site[]> {
  // A port that is always the same, and no socket, whose replies could come in any order.
  wallet.fetch = (url, options) => devnet.fetch(url.replace("https://127.0.0.1:1", devnet.url), options);
  const url = devnet[`${service}Url`].replace(devnet.url, "https://devnet.test:1");
  await wallet.setUp({ chain: "custom", service, url, token: service === "blockfrost" ? "project" : undefined });
  await wallet.screen("setLockMinutes", { minutes: 24 * 60 });
  await wallet.screen("saveContact", { name: "Shop", address: PAYEE });
  const [site, localSite] = [await wallet.connect(), await wallet.connect("http://127.0.0.1:3000")];

  const { address } = await wallet.screen<Receive>("cachedReceive");
  const catchUp = () => wallet.clock.sleep(LONG_REST_MS).then(() => openHome(wallet));
  const outputs = Array.from({ length: OUTPUTS }, (_, index) => assetsOf(index));
  for (const assets of outputs) devnet.fund(address, assets);
  devnet.describeToken(unitOf(0), { name: "Coin", ticker: "COIN", decimals: 2, logo: PNG_START });
  devnet.describeToken(unitOf(3), { name: "Picture", image: "ipfs://picture" });
  const [stakeAddress] = (await site.call("getRewardAddresses")) as [string];
  devnet.setRewards(stakeAddress, 3n * ADA, { pool: devnet.seedPool().id });
  await catchUp();

  const intent = { kind: "send", recipients: [{ address: PAYEE, ada: "2", tokens: [] }], note: "" };
  const id = await wallet.screen("prepare", { intent });
  await wallet.screen("review", { id });
  await wallet.screen("answer", { id, approve: true });
  await catchUp();
  for (let block = 0; block < BLOCKS_TO_SETTLE; block++) devnet.mintBlock();
  await catchUp();

  // These are recent, and so are stored with what a rollback needs.
  const unused = (await site.call("getUnusedAddresses")) as string[];
  devnet.fund(address, outputs);
  for (const each of unused) devnet.fund(each, outputs.slice(0, 2));
  await catchUp();
  return [site, localSite];
}

/** Asks what the popup asks as it opens. */
export async function openHome(wallet: HeadlessWallet): Promise<void> {
  await Promise.all((["status", "cachedHome", "progress"] as const).map((type) => wallet.screen(type)));
  await wallet.screen("home", { now: false });
  const { items } = await wallet.screen<TokenPage>("tokens", { query: { kind: "tokens" } });
  await wallet.screen("describeTokens", { units: items.map(({ unit }) => unit), onParent: false });
}

const unitOf = (index: number): string => String(index % 7).repeat(56) + Buffer.from(`token ${index}`).toString("hex");

function assetsOf(index: number): Record<string, bigint> {
  return { lovelace: BigInt(2 + index) * ADA, ...(index % 3 === 0 && { [unitOf(index)]: 1000n }) };
}
