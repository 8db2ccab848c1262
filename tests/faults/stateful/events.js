// What happens around the wallet. Each event changes the model and the real system alike, and may do nothing.
import fc from "fast-check";
import { unitOf } from "../../everyday/wallet.js";
import { ADA, signed } from "../../support/transactions.js";
import { ACCOUNTS, coinOf, placeOf, readTransaction } from "./system.js";
import { isWorthSpending, pick, write } from "./writing.js";

const owner = fc.nat(1);
const choice = fc.nat(7);

function mint(model, { devnet }, count = model.mempool.length) {
  devnet.mintBlock(count);
  model.mint(count);
}

/** The node has taken it. */
export function enter(model, system, tx) {
  model.mempool.push(tx);
  if (!model.isHolding) mint(model, system);
}

function drop(model, { devnet }, transactions) {
  const ids = transactions.map(({ id }) => id);
  devnet.dropPending(ids);
  model.siftMempool(devnet.slot(), ids);
}

export function receive(model, system, { owner, at, ada, gold }) {
  const outputs = (at === "beyond" ? ["edge", at] : [at]).map((place) => ({
    address: ACCOUNTS[owner].places[place].address,
    assets: { lovelace: BigInt(ada) * ADA + ++model.serial, ...(gold > 0 && { [unitOf("gold")]: BigInt(gold) }) },
  }));
  const id = system.devnet.fundOutputs(outputs);
  const makes = outputs.map(({ address, assets }, index) => coinOf(id, index, address, assets));
  enter(model, system, { id, spends: [], makes });
}

/** By name: how often it is drawn, its arguments, and what it does. */
export const EVENTS = {
  receive: {
    weight: 4,
    args: {
      owner,
      at: fc.constantFrom(...Object.keys(ACCOUNTS[0].places)),
      ada: fc.integer({ min: 2, max: 300 }),
      gold: fc.constantFrom(0, 1, 5000),
    },
    run: receive,
  },

  holdBlocks: { weight: 2, run: (model) => void (model.isHolding = true) },

  releaseBlocks: {
    weight: 1,
    run(model, system) {
      model.isHolding = false;
      mint(model, system);
    },
  },

  mintBlock: {
    weight: 5,
    args: { atMost: fc.constantFrom(99, 0, 1, 2) },
    run: (model, system, { atMost }) => mint(model, system, atMost),
  },

  dropFromMempool: {
    weight: 2,
    args: { choice },
    run: (model, system, { choice }) =>
      drop(model, system, model.mempool.length > 0 ? [pick(model.mempool, choice)] : []),
  },

  // Whole thousands keep clear of each expiry, so the seconds that a run really takes do not matter.
  passTime: {
    weight: 2,
    args: { seconds: fc.constantFrom(1000, 2000, 4000, 8000) },
    async run(model, { devnet, wallet }, { seconds }) {
      // Someone is at the screen, so the wallet does not lock itself.
      await wallet.screen("setLockMinutes", { minutes: 24 * 60 });
      wallet.clock.advance(seconds * 1000);
      devnet.advanceTime(seconds);
      model.siftMempool(devnet.slot());
      model.mint(0);
    },
  },

  rollBack: {
    weight: 3,
    args: { blocks: fc.integer({ min: 1, max: 3 }), resubmit: fc.boolean() },
    run(model, { devnet }, { blocks, resubmit }) {
      const undone = model.blocks.splice(-blocks);
      devnet.rollBack(undone.length);
      for (let made = 0; made <= undone.length; made++) model.mint(0);
      model.siftMempool(devnet.slot());
      // A faucet payment has no bytes that a node would take.
      for (const tx of undone.flat()) {
        if (!resubmit || !tx.cbor || !model.node.allows(tx, devnet.slot())) continue;
        devnet.submit(tx.cbor);
        model.mempool.push(tx);
      }
    },
  },

  spendOnOtherDevice: {
    weight: 2,
    args: { choice },
    run(model, system, { choice }) {
      const coin = pick(model.chain.coinsOf(model.account).filter(isWorthSpending), choice);
      if (!coin) return;
      drop(
        model,
        system,
        model.mempool.filter(({ spends }) => spends.includes(coin.reference)),
      );
      const { cbor } = signed(write(model, coin), placeOf(coin.address).key);
      system.devnet.submit(cbor);
      enter(model, system, readTransaction(cbor));
    },
  },

  payRewards: { weight: 2, run: payRewards },

  restartBackground: { weight: 2, run: (_, { wallet }) => wallet.restartBackground() },

  restartWithoutCache: { weight: 1, run: (_, { wallet }) => wallet.forgetChain() },
};

/** Rewards come epochs after the blocks that earned them, which can then no longer be rolled back. */
export function payRewards(model, { devnet }) {
  const [owner, { isRegistered, rewards }] = [model.account, model.chain.stakes[model.account]];
  if (!isRegistered) return;
  const lovelace = rewards + 3n * ADA + ++model.serial;
  devnet.setRewards(ACCOUNTS[owner].stakeAddress, lovelace);
  model.settle({ reward: { owner, lovelace } });
  model.siftMempool(devnet.slot());
}
