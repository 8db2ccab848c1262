// A chain on which things happen to an account, and a wallet that follows it through whatever else goes wrong.
import { startDevnet } from "../../../devnet/index.ts";
import { HeadlessWallet, networkOf, Site, startWallet } from "../../support/headless.js";
import { base, enterprise, own, reward, seededRandom, strangerKey } from "../../support/keys.js";
import { ADA, coinAt, readUtxo, SHOP, signed, spend } from "../../support/transactions.js";

const GAP = 20;
const FOREIGN_STAKE = strangerKey();
const STOPPED = Symbol();
const keys = { external: [], change: [] };
const keyAt = (role, index) => (keys[role][index] ??= own[role](index));

export class World {
  /** What happened, for a failure's report. */
  log = [];
  /** Every set of outputs that the account has had after a block, on any fork. */
  pastStates = new Set(["[]"]);
  isLagging = false;
  /** By address: its key's role and index. */
  #addresses = new Map();
  /** The payments to each key, some of which a rollback has undone. */
  #payments = [];

  static async start(t, service, seed) {
    const { wallet, site } = await startWallet(t, { service });
    const devnet = await startDevnet({ logRequests: false });
    t.after(() => devnet.close());
    await wallet.screen("setNetwork", { network: networkOf(devnet, service) });
    wallet.fetch = devnet.fetch;
    return Object.assign(new World(), { devnet, wallet, site, random: seededRandom(seed) });
  }

  pick(choices) {
    return choices[this.random.below(choices.length)];
  }

  /** Any key that a wallet must find, and often the very last of them. */
  #someAddress() {
    const role = this.pick(["external", "external", "change"]);
    const paid = this.#payments.filter((each) => each.role === role && this.devnet.isOnChain(each.id));
    const end = Math.max(-1, ...paid.map(({ index }) => index)) + 1 + GAP;
    const index = this.random.below(4) === 0 && end < 100 ? end - 1 : this.random.below(end - GAP + 2);
    const key = keyAt(role, index);
    const address = this.pick([own.address(key), own.address(key), enterprise(key), base(key, FOREIGN_STAKE)]);
    this.#addresses.set(address, { role, index });
    return { address, role, index };
  }

  /** The account's outputs as the ledger has them. */
  coins() {
    const at = ([address, { role, index }]) =>
      this.devnet.utxos(address).map(({ txId, index: place, assets }) => ({
        ...coinAt(txId, place, assets.lovelace),
        output: { txId, index: place },
        key: keyAt(role, index),
      }));
    return [...this.#addresses].flatMap(at);
  }

  static stateOf(coins) {
    return JSON.stringify(coins.map(({ reference }) => reference).sort());
  }

  #paid(id, { role, index }) {
    this.#payments.push({ id, role, index });
    return `${role} ${index} ${id.slice(0, 6)}`;
  }

  #someCoin() {
    const coins = this.coins().filter(({ lovelace }) => lovelace > 10n * ADA);
    return coins.length > 0 ? this.pick(coins) : undefined;
  }

  /** Each gives what it did, in a few words. */
  events = {
    payment: () => {
      const to = this.#someAddress();
      return this.#paid(this.devnet.fund(to.address, { lovelace: BigInt(20 + this.random.below(80)) * ADA }), to);
    },
    spendingElsewhere: () => {
      const [coin, to] = [this.#someCoin(), this.random.below(4) === 0 ? undefined : this.#someAddress()];
      if (!coin) return "nothing";
      const id = this.devnet.submit(signed(spend(coin, { to: to?.address ?? SHOP, pay: 2n * ADA }), coin.key).cbor);
      return `${coin.reference.slice(0, 6)} to ${to ? this.#paid(id, to) : id.slice(0, 6)}`;
    },
    failedScript: () => {
      const coin = this.#someCoin();
      return coin ? this.devnet.failScript({ collateral: [coin.output] }).slice(0, 6) : "nothing";
    },
    emptyBlocks: () => this.mint(this.pick([1, 1, 2, 5, 45, 130, 300])),
    rollback: () => this.devnet.rollBack(Math.min(1 + this.random.below(5), this.devnet.tip().height - 1)).length,
    rewards: () => {
      const stake = reward(own.stake());
      if (!this.devnet.account(stake).registered) this.devnet.setRewards(stake, 0n);
      return this.devnet.endEpoch({ [stake]: BigInt(1 + this.random.below(9)) * ADA });
    },
    lag: () => this.setLag(this.pick([[0], [0, 1], [0, 2, 5], [3]])),
    stop: () => this.wallet.restartBackground(),
    lostCache: () => this.wallet.forgetChain(),
  };

  happen(name) {
    this.log.push(`${name} ${this.events[name]() ?? ""} → block ${this.devnet.tip().height}`);
    this.pastStates.add(World.stateOf(this.coins()));
  }

  mint(count) {
    for (let made = 0; made < count; made++) this.devnet.mintBlock();
    return count;
  }

  setLag(lag) {
    this.isLagging = lag.some(Boolean);
    this.devnet.setConditions({ lag, pick: "random", seed: this.random.below(1000) });
    return `${lag}`;
  }

  /** A read in which one thing goes wrong, at a random call. Gives the outputs, unless it failed or was stopped. */
  async troubledRead(trouble) {
    const [from, stopped] = [this.random.below(this.pick([3, 12, 120])), resolvers()];
    let calls = 0;
    this.log.push(`read with ${trouble} at call ${from}`);
    this.wallet.interceptCall = ({ name }, proceed) => {
      const place = calls++;
      if (trouble === "errors" && name === "fetch" && place >= from) throw new Error("the network is down");
      if (trouble === "a full disk" && name === "writeCache" && place >= from) throw new Error("the disk is full");
      if (trouble === "a block" && place === from) this.happen(this.pick(["payment", "spendingElsewhere"]));
      if (trouble !== "a stop" || place !== from) return proceed();
      this.wallet.restartBackground();
      stopped.resolve(STOPPED);
    };
    try {
      const utxos = await Promise.race([this.site.call("getUtxos"), stopped.promise]);
      return utxos === STOPPED ? undefined : utxos.map(readUtxo);
    } catch (error) {
      if (trouble !== "errors" || error.code !== -2) throw error;
    } finally {
      this.wallet.interceptCall = (_, proceed) => proceed();
    }
  }

  /** The same site, in a wallet that has never read the chain. */
  freshSite() {
    const wallet = new HeadlessWallet(structuredClone({ ...this.wallet.storage, cache: new Map() }));
    wallet.fetch = this.devnet.fetch;
    return Object.assign(new Site(wallet, this.site.origin), { session: this.site.session });
  }
}

function resolvers() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}
