// Servers of one's own, as the devnet stands in for them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { devnetFor } from "../package/built.js";
import { enterprise, own } from "../support/keys.js";
import { ADA, SHOP } from "../support/transactions.js";
import { RESTORE } from "./users.js";

const [FIRST, FAR, BARE] = [own.address(), own.address(own.external(19)), enterprise(own.external(3))];
const PAST_THE_FIRST_GAP = own.address(own.external(39));
const OURS = [FIRST, FAR, BARE, PAST_THE_FIRST_GAP];
/** More than a restore reads again, so that the history must come from the server's lists. */
const OLD_BLOCKS = 40;

const ledgerBalance = (devnet) => OURS.reduce((sum, address) => sum + (devnet.balance(address).lovelace ?? 0n), 0n);

const SERVERS = {
  "blockfrost-backend-ryo": [{ server: "ryo" }, ({ blockfrostUrl, submitUrl }) => ({ url: blockfrostUrl, submitUrl })],
  Dolos: [{ server: "dolos" }, ({ blockfrostUrl }) => ({ url: blockfrostUrl })],
};
for (const yaciSavesCbor of [false, true]) {
  const [options, cbor] = [{ server: "yaci", yaciSavesCbor }, `CBOR ${yaciSavesCbor ? "on" : "off"}`];
  SERVERS[`Yaci Store's Blockfrost routes, ${cbor}`] = [options, ({ blockfrostUrl }) => ({ url: blockfrostUrl })];
  SERVERS[`Yaci Store's own routes, ${cbor}`] = [options, ({ yaciUrl }) => ({ url: yaciUrl })];
}

for (const [who, restore] of Object.entries(RESTORE)) {
  for (const [server, [options, backendOf]] of Object.entries(SERVERS))
    test(`the ${who} restores, pays and follows on ${server}`, async (t) => {
      const devnet = await devnetFor(t, options);
      const old = [FIRST, FAR, BARE].map((address) => devnet.fund(address, { lovelace: 100n * ADA }));
      for (let count = 0; count < OLD_BLOCKS; count++) devnet.mintBlock();
      const user = await restore(backendOf(devnet));
      assert.equal(await user.balance(), 300n * ADA);

      const paid = await user.pay(250);
      assert.ok(devnet.isOnChain(paid));
      assert.equal(devnet.balance(SHOP).lovelace, 250n * ADA);
      assert.equal(await user.balance(), ledgerBalance(devnet));

      const received = devnet.fund(PAST_THE_FIRST_GAP, { lovelace: 9n * ADA });
      assert.equal(await user.balance(), ledgerBalance(devnet));
      assert.ok(devnet.isOnChain(await user.pay(55)), "what arrived and the change can be spent together");
      assert.equal(await user.balance(), ledgerBalance(devnet));

      if (!user.activity) return;
      const [, ...entries] = await user.activity();
      const quantities = (amounts) => amounts.map(({ quantity }) => Math.floor(Number(quantity)));
      // With neither the whole bytes nor a route that describes a transaction, only its place is known.
      const isUnreadable = server.startsWith("Yaci Store's own routes");
      const arrival = (id, ada) => (isUnreadable ? [id, "unreadable", [], []] : [id, "confirmed", [ada], []]);
      assert.deepEqual(
        entries.map(({ id, status, arrives, leaves }) => [id, status, quantities(arrives), quantities(leaves)]),
        [arrival(received, 9), [paid, "confirmed", [], [250]], ...old.toReversed().map((id) => arrival(id, 100))],
      );
    });

  test(`without a URL to submit to on blockfrost-backend-ryo, the ${who} says what to give`, async (t) => {
    const devnet = await devnetFor(t, { server: "ryo" });
    devnet.fund(FIRST, { lovelace: 100n * ADA });
    const user = await restore({ url: devnet.blockfrostUrl });
    await assert.rejects(user.pay(5), ({ message }) => {
      assert.match(message, /was not sent.*Give the URL of a server to submit to/);
      assert.doesNotMatch(message, /rejected|may still arrive/);
      return true;
    });
    assert.equal(await user.balance(), 100n * ADA);
  });
}
