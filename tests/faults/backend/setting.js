// A wallet with money on each kind of backend, and all that it says about that money.
import { startWallet } from "../../support/headless.js";
import { enterprise, own, reward } from "../../support/keys.js";
import { ADA, coinAt, nativeScript, readUtxo } from "../../support/transactions.js";
import { unitOf } from "../../everyday/wallet.js";

export const BACKENDS = ["koios", "blockfrost", "hydra"];
export const OUTPUTS = /(credential_|addresses\/.*\/)utxos$|snapshot\/utxo$/;
export const SUBMIT = /submit|\/transaction$/;

/** What a page and a screen are each told when something fails. */
export const reasonOf = (error) => error.info ?? error.message;

/** A request's path without the hashes and addresses in it. */
export const routeOf = (path) => path.replace(/\w{40,}|(?<=blocks\/)\d+/g, ":id");

/** `server` is the devnet or the head that the wallet has in view, and `coin` is 100 ADA there. */
export async function startOn(t, backend) {
  const { devnet, wallet, site } = await startWallet(t, { service: backend === "hydra" ? "koios" : backend });
  if (backend !== "hydra") {
    const coin = coinAt(devnet.fund(own.address(), { lovelace: 100n * ADA }), 0, 100n * ADA);
    return { backend, devnet, server: devnet, wallet, site, coin };
  }
  const head = await devnet.startHead({ zeroFees: false });
  head.open();
  head.fund(own.address(), { lovelace: 100n * ADA });
  await wallet.screen("addHead", {
    name: "Café",
    url: head.url,
    parent: (await wallet.screen("status")).wallet.network,
  });
  const inHead = await wallet.connect("https://head.example");
  const [coin] = (await inHead.call("getUtxos")).map(readUtxo);
  return { backend, devnet, server: head, wallet, site: inHead, coin };
}

/** Gives each field of an output and of a stake account a value that shows if it is lost. */
export function enrich({ backend, devnet, server }) {
  server.fund(own.address(), { lovelace: 7n * ADA, [unitOf("gold")]: 90n });
  server.fund(enterprise(own.external(3)), { lovelace: 11n * ADA }, { inlineDatum: "182a" });
  server.fund(own.address(), { lovelace: 13n * ADA }, { datumHash: "da".repeat(32) });
  server.fund(own.address(), { lovelace: 17n * ADA }, nativeScript([0, own.external().hash]).attachment);
  if (backend !== "hydra")
    devnet.setRewards(reward(own.stake()), 19n * ADA, { pool: devnet.seedPool().id, drep: devnet.seedDrep().id });
}

export async function figuresOf({ backend, wallet, site }) {
  // First, since rewards that are set in the middle of an epoch reach Home only then.
  const staking = backend === "hydra" ? undefined : await wallet.screen("staking");
  const { ada, rewards, pendingTransactions } = await wallet.screen("home");
  return {
    home: { ada, rewards, pendingTransactions },
    balance: await site.call("getBalance"),
    utxos: await site.call("getUtxos"),
    staking,
  };
}
