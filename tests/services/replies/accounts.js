// Replies about a stake account. Each is given as the answer about ours.
import assert from "node:assert/strict";
import { bech32Of, own } from "../../support/keys.js";
import { ADA } from "../../support/transactions.js";
import { answer, shown, STAKE_ADDRESS, startExtension } from "./recorded.js";

async function assertStaking(wallet, expected) {
  const staking = await wallet.screen("staking", { now: true });
  assert.deepEqual(staking, { ...staking, ...expected });
}

export async function account(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const { registered, withdrawable_amount, pool_id, drep_id } = reply.body;
  answer(devnet, `/accounts/${STAKE_ADDRESS}`, { body: { ...reply.body, stake_address: STAKE_ADDRESS } });
  await assertStaking(wallet, {
    isRegistered: registered,
    rewards: shown(withdrawable_amount),
    pools: pool_id ? [pool_id] : [],
    drep: drep_id,
  });
}

/** Loupe asks for the latest row alone. The parameters name another deposit, so that they cannot be its source. */
export async function registrations(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  devnet.setRewards(STAKE_ADDRESS, 0n);
  devnet.intercept(({ path }, proceed) =>
    path.endsWith("/parameters") ? { status: 200, body: { ...proceed().body, key_deposit: `${9n * ADA}` } } : undefined,
  );
  answer(devnet, `/accounts/${STAKE_ADDRESS}/registrations`, reply);
  await assertStaking(wallet, { isRegistered: true, deposit: shown(reply.body[0].deposit) });
}

/** Each row's address is replaced by one of ours. */
export async function accountAddresses(t, reply) {
  const { devnet, wallet } = await startExtension(t, reply);
  const ours = reply.body.map((_, index) => bech32Of(own.address(own.external(index + 1))));
  const body = reply.body.map((row, index) => ({ ...row, address: ours[index] }));
  answer(devnet, `/accounts/${STAKE_ADDRESS}/addresses`, { body });
  assert.deepEqual((await wallet.screen("receive")).used.sort(), ours.sort());
}

/** Each row in turn has its stake address replaced by ours. */
export async function koiosAccounts(t, reply) {
  for (const row of reply.body) {
    const { devnet, wallet } = await startExtension(t, reply);
    const body = reply.body.map((each) => (each === row ? { ...row, stake_address: STAKE_ADDRESS } : each));
    answer(devnet, "/account_info", { body });
    await assertStaking(wallet, {
      isRegistered: row.status === "registered",
      rewards: shown(row.rewards_available),
      deposit: shown(row.deposit),
      pools: row.delegated_pool ? [row.delegated_pool] : [],
      drep: row.delegated_drep,
    });
  }
}
