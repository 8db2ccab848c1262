// What the user and a dApp do. Each action is tried only `when` the model says that the wallet can do it.
import assert from "node:assert/strict";
import fc from "fast-check";
import { carryOut, OTHER, sending, to, unitOf } from "../../everyday/wallet.js";
import { PASSWORD } from "../../support/headless.js";
import { ADA, signed } from "../../support/transactions.js";
import { enter } from "./events.js";
import { sum } from "./model.js";
import { ACCOUNTS, assertPageAgrees, DEPOSIT, readTransaction } from "./system.js";
import { isWorthSpending, ownToken, pick, write } from "./writing.js";

const GOLD = unitOf("gold");
const choice = fc.nat(3);

/** Leaves room for a fee, a deposit and the ADA that must go with tokens. */
const canAfford = (model, ada = 0) => sum(model.wallet.coins).lovelace >= BigInt(ada + 15) * ADA;
const canWithdraw = ({ rewards, drep }) => rewards > 0n && drep !== undefined;
const spendable = (model) => model.wallet.coins.filter(isWorthSpending);
const holdingOwnToken = (model) => spendable(model).filter(({ assets }) => ownToken(model.account).unit in assets);

/** The wallet can be ahead of the node or behind it, so the model says whether the node takes what `work` submits. */
async function submit(model, system, work, stake) {
  const { devnet } = system;
  const before = devnet.requests.length;
  const [{ reason }] = await Promise.allSettled([work()]);
  const submissions = devnet.requests.slice(before).filter(({ path }) => path.includes("submit"));
  assert.equal(submissions.length, 1, `${submissions.length} submissions: ${JSON.stringify(reason)}`);
  const tx = { ...readTransaction(submissions[0].body.toString("hex")), stake };
  const isTaken = model.node.allows(tx, devnet.slot());
  assert.equal(submissions[0].status < 300, isTaken, `the node's verdict: ${submissions[0].reply}`);
  if (isTaken) {
    assert.equal(reason, undefined);
    model.send(tx);
    enter(model, system, tx);
  } else {
    assert.match(reason?.info ?? reason?.detail ?? reason?.message, /rejected/);
  }
  return tx;
}

/** The wallet builds it from coins that it shows, and apart from the fee it costs the account just `cost`. */
async function build(model, system, intent, { cost = {}, ...stake }) {
  const [owner, { coins }] = [model.account, model.wallet];
  const work = () => carryOut(system.wallet, intent);
  const tx = await submit(model, system, work, intent.kind === "send" ? undefined : { owner, ...stake });
  const spent = coins.filter(({ reference }) => tx.spends.includes(reference));
  assert.equal(spent.length, tx.spends.length, "it spends only what the wallet shows");
  assert.deepEqual(
    sum([...tx.makes.filter((coin) => coin.owner === owner), { assets: { lovelace: tx.fee } }, { assets: cost }]),
    sum([...spent, { assets: { lovelace: stake.withdraws ?? 0n } }]),
    "what the account keeps and pays",
  );
  return tx;
}

function delegate(model, system, intent, choices) {
  const registers = !model.wallet.stake.isRegistered;
  return build(model, system, intent, { ...choices, registers, cost: { lovelace: registers ? DEPOSIT : 0n } });
}

function sendFromDApp(model, system, coin, options) {
  const [{ site }, tx] = [system, write(model, coin, options)];
  return submit(model, system, async () =>
    site.call("submitTx", signed(tx, await site.approve("signTx", tx.cbor)).cbor),
  );
}

/** By name: how often it is drawn, its arguments, when it is possible, and what it does. */
export const ACTIONS = {
  pay: {
    weight: 5,
    args: {
      payee: fc.constantFrom("stranger", "other account"),
      ada: fc.integer({ min: 3, max: 200 }),
      gold: fc.boolean(),
    },
    when: (model, { ada }) => canAfford(model, ada),
    async run(model, system, { payee, ada, gold }) {
      const address = payee === "stranger" ? OTHER : ACCOUNTS[1 - model.account].places.main.address;
      const paysGold = gold && GOLD in sum(model.wallet.coins);
      const cost = { lovelace: BigInt(ada) * ADA + ++model.serial, ...(paysGold && { [GOLD]: 1n }) };
      const typed = `${ada}.${String(model.serial).padStart(6, "0")}`;
      const intent = sending([to(address, typed, paysGold ? [{ unit: GOLD, quantity: "1", decimals: 0 }] : [])]);
      const { makes } = await build(model, system, intent, { cost });
      assert.deepEqual(sum(makes.filter((coin) => coin.address === address)), cost, "what the payee gets");
    },
  },

  /** The newest coin is the last transaction's change, so this chains on it. */
  payFromDApp: {
    weight: 5,
    args: { choice, changeAt: fc.constantFrom("main", "change", "enterprise"), expires: fc.boolean() },
    when: (model) => spendable(model).length > 0,
    run: (model, system, { choice, changeAt, expires }) =>
      sendFromDApp(model, system, pick(spendable(model), choice), {
        changeAt,
        expires: expires && system.devnet.slot() + 1500,
      }),
  },

  /** A dApp that reads the chain itself spends a coin that a pending transaction has spent. */
  spendAgain: {
    weight: 2,
    when: (model) => spentByPending(model).length > 0,
    run: (model, system) => sendFromDApp(model, system, spentByPending(model)[0]),
  },

  mint: {
    weight: 2,
    args: { choice, quantity: fc.constantFrom(1n, 1000n, 2n ** 54n + 1n) },
    when: (model) => spendable(model).length > 0,
    run: (model, system, { choice, quantity }) =>
      sendFromDApp(model, system, pick(spendable(model), choice), { mints: quantity }),
  },

  burn: {
    weight: 4,
    args: { all: fc.boolean() },
    when: (model) => holdingOwnToken(model).length > 0,
    run(model, system, { all }) {
      const [coin] = holdingOwnToken(model);
      return sendFromDApp(model, system, coin, { mints: all ? -coin.assets[ownToken(model.account).unit] : -1n });
    },
  },

  delegateStake: {
    weight: 2,
    when: (model) => canAfford(model),
    run(model, system) {
      const pool = system.pools.find((id) => id !== model.wallet.stake.pool);
      return delegate(model, system, { kind: "delegateStake", pool }, { pool });
    },
  },

  delegateVotes: {
    weight: 2,
    when: (model) => canAfford(model),
    run(model, system) {
      const [choice, drep] =
        model.wallet.stake.drep === "drep_always_abstain"
          ? ["noConfidence", "drep_always_no_confidence"]
          : ["abstain", "drep_always_abstain"];
      return delegate(model, system, { kind: "delegateVotes", drep: choice }, { drep });
    },
  },

  withdraw: {
    weight: 4,
    when: (model) => canAfford(model) && canWithdraw(model.wallet.stake),
    run: (model, system) => build(model, system, { kind: "withdraw" }, { withdraws: model.wallet.stake.rewards }),
  },

  deregister: {
    weight: 1,
    when(model) {
      const { stake } = model.wallet;
      return canAfford(model) && stake.isRegistered && (stake.rewards === 0n || canWithdraw(stake));
    },
    run(model, system) {
      const withdraws = model.wallet.stake.rewards || undefined;
      return build(
        model,
        system,
        { kind: "deregister" },
        { deregisters: true, withdraws, cost: { lovelace: -DEPOSIT } },
      );
    },
  },

  changeAccount: {
    weight: 2,
    async run(model, { wallet, site, targets }) {
      model.account = 1 - model.account;
      await wallet.screen("view", targets[model.account]);
      await wallet.screen("moveSite", { origin: site.origin, ...targets[model.account] });
      site.session = (await site.call("enable")).session;
    },
  },

  restartBrowser: {
    weight: 1,
    async run(model, system) {
      system.wallet.restartBrowser();
      await assertPageAgrees(model, system);
      await system.wallet.screen("unlock", { password: PASSWORD });
    },
  },
};

function spentByPending(model) {
  const spent = model.sent[model.account].flatMap(({ spends }) => spends);
  return model.chain.coinsOf(model.account).filter((coin) => spent.includes(coin.reference) && isWorthSpending(coin));
}
