// A phrase's accounts are found past unused ones, and any can be added by its number.
import assert from "node:assert/strict";
import { test } from "node:test";
import { SERVICES, startWallet } from "../support/headless.js";
import { deriveAccount, enterprise } from "../support/keys.js";
import { assertHolds, fund } from "../support/transactions.js";

const account = (index) => deriveAccount(Buffer.alloc(16), "", index);
const namesIn = ({ wallet }) => wallet.accounts.map(({ name }) => name);

for (const service of SERVICES) {
  test(`the search goes past nine unused accounts, and ends after ten, on ${service}`, async (t) => {
    const { devnet, wallet } = await startWallet(t, { service });
    for (const address of [account(4).address(), enterprise(account(14).external()), account(25).address()])
      fund(devnet, address);
    const expected = ["Account 1", "Account 5", "Account 15"];
    assert.deepEqual(namesIn(await wallet.screen("findAccounts")), expected);
    assert.deepEqual(namesIn(await wallet.screen("findAccounts")), expected);
  });
}

test("an account added by its number has its money", async (t) => {
  const { devnet, wallet } = await startWallet(t);
  const coin = fund(devnet, account(24).address());
  const { accounts, network } = (await wallet.screen("addAccount", { number: 25 })).wallet;
  await wallet.screen("view", { account: accounts[1].id, network });
  await assertHolds(await wallet.connect("https://second.example"), [coin]);

  await assert.rejects(wallet.screen("addAccount", { number: 25 }), { message: /already/ });
  for (const number of [0, 2 ** 31 + 1])
    await assert.rejects(wallet.screen("addAccount", { number }), { message: /numbered from 1/ });
});
