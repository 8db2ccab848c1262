// The real wallet on a real ledger, and the checks that hold both against the model.
import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { startWallet } from "../../support/headless.js";
import { bech32Of, deriveAccount, enterprise, reward } from "../../support/keys.js";
import { ADA, readUtxo, readValue } from "../../support/transactions.js";
import { listedTokens } from "../../support/tokens.js";
import { sum } from "./model.js";

export const DEPOSIT = 2n * ADA;

/** Each account's addresses, with the key of each. The last is beyond the gap unless `edge` is paid. */
export const ACCOUNTS = [0, 1].map((index) => {
  const { external, change, stake, address } = deriveAccount(Buffer.alloc(16), "", index);
  const at = (key, hex = address(key)) => ({ key, address: bech32Of(hex) });
  const places = {
    main: at(external()),
    further: at(external(7)),
    change: at(change(2)),
    enterprise: at(external(3), enterprise(external(3))),
    edge: at(external(19)),
    beyond: at(external(24)),
  };
  return { places, stakeAddress: reward(stake()) };
});

const PLACES = ACCOUNTS.flatMap(({ places }, owner) => Object.values(places).map((place) => ({ ...place, owner })));
export const placeOf = (address) => PLACES.find((place) => place.address === address);

export const coinOf = (id, index, address, assets) => ({
  reference: `${id}#${index}`,
  owner: placeOf(address)?.owner,
  address,
  assets,
});

/** A transaction as the model has it, read by an outside library. */
export function readTransaction(cbor) {
  const tx = CSL.FixedTransaction.from_hex(cbor);
  const [id, body] = [tx.transaction_hash().to_hex(), tx.body()];
  const listOf = (items) => Array.from({ length: items.len() }, (_, index) => items.get(index));
  return {
    id,
    cbor,
    fee: BigInt(body.fee().to_str()),
    expires: body.ttl(),
    spends: listOf(body.inputs()).map((input) => `${input.transaction_id().to_hex()}#${input.index()}`),
    makes: listOf(body.outputs()).map((output, index) =>
      coinOf(id, index, output.address().to_bech32(), readValue(output.amount().to_hex())),
    ),
  };
}

export async function startSystem(t, service) {
  const { devnet, wallet, site } = await startWallet(t, { service });
  const { accounts, network } = (await wallet.screen("addAccount")).wallet;
  const targets = accounts.map(({ id }) => ({ account: id, network }));
  await wallet.screen("view", targets[0]);
  // The steps say when a block is made.
  devnet.holdBlocks();
  return { devnet, wallet, site, targets, pools: [devnet.seedPool().id, devnet.seedPool().id] };
}

const byReference = (coins) => Object.fromEntries(coins.map(({ reference, assets }) => [reference, assets]));

function lovelaceOf(ada) {
  const [whole, fraction = ""] = ada.replaceAll(",", "").split(".");
  return BigInt(whole + fraction.padEnd(6, "0"));
}

export function assertLedgerAgrees(model, { devnet }) {
  const unspent = devnet.utxos().map(({ txId, index, assets }) => ({ reference: `${txId}#${index}`, assets }));
  assert.deepEqual(byReference(unspent), byReference(model.chain.coins), "the ledger's outputs");
  assert.deepEqual(
    devnet.mempool(),
    model.mempool.map(({ id }) => id),
    "the node's mempool",
  );
  const stakes = ACCOUNTS.map(({ stakeAddress }) => devnet.account(stakeAddress));
  assert.deepEqual(
    stakes.map(({ registered, rewards, pool, drep }) => ({ isRegistered: registered, rewards, pool, drep })),
    model.chain.stakes,
    "the ledger's stake accounts",
  );
}

/** The wallet may send again only what it has sent before, and byte for byte. */
function takeResent(model, devnet, requests) {
  for (const { body, status } of requests.filter(({ path }) => path.includes("submit"))) {
    const tx = model.journal[model.account].find(({ cbor }) => cbor === body.toString("hex"));
    assert.ok(tx, "a read submitted something new");
    assert.equal(status < 300, model.node.allows(tx, devnet.slot()), "the node's verdict on what was sent again");
    if (status >= 300) continue;
    model.mempool.push(tx);
    model.send(tx);
    model.look(devnet.tip().slot);
  }
}

/** These reads work while the wallet is locked. */
export async function assertPageAgrees(model, { devnet, site }) {
  const before = devnet.requests.length;
  const utxos = (await site.call("getUtxos")).map(readUtxo);
  model.look(devnet.tip().slot);
  takeResent(model, devnet, devnet.requests.slice(before));
  const { coins } = model.wallet;
  assert.equal(utxos.length, coins.length, "the number of outputs from getUtxos");
  assert.deepEqual(byReference(utxos), byReference(coins), "getUtxos");
  assert.deepEqual(readValue(await site.call("getBalance")), sum(coins), "getBalance");
}

export async function assertScreensAgree(model, { wallet }) {
  // Rewards that come in the middle of an epoch reach Home once Staking has asked for them.
  const [staking, home] = [await wallet.screen("staking"), await wallet.screen("home")];
  const { coins, stake } = model.wallet;
  const tokens = (await listedTokens(wallet)).map(({ unit, quantity }) => [unit, BigInt(quantity.replaceAll(",", ""))]);
  assert.deepEqual({ lovelace: lovelaceOf(home.ada), ...Object.fromEntries(tokens) }, sum(coins), "Home's balance");
  assert.deepEqual(
    [home.address, lovelaceOf(home.rewards), home.pendingTransactions],
    [ACCOUNTS[model.account].places.main.address, stake.rewards, model.sent[model.account].length],
    "Home's address, rewards and pending transactions",
  );
  const { isRegistered, rewards, deposit, pools, drep } = staking;
  assert.deepEqual(
    {
      isRegistered,
      rewards: lovelaceOf(rewards),
      pool: pools[0],
      drep: drep ?? undefined,
      deposit: lovelaceOf(deposit),
    },
    { ...stake, deposit: stake.isRegistered ? DEPOSIT : 0n },
    "the stake account",
  );
}
