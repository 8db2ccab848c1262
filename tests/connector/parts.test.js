// Which parts of its wasm the background loads after a stop. The wallet differs from the one that the build profiles.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { STUB_TABLE } from "../../extension/background/parts.ts";
import { asRemote, HeadlessWallet, networkOf, SERVICES, startWallet } from "../support/headless.js";
import { own } from "../support/keys.js";
import { accountOf, textSignedBy } from "../support/payments.js";
import { hexOf } from "../support/site.js";

const [HOME_AND_POLLS, THE_REST] = [1, 2];
const COIN = "ab".repeat(28) + hexOf("coin");
const PREPROD_MAGIC = 1;
const skip = STUB_TABLE in new HeadlessWallet().wasmExports ? false : "a quick build is not split";

for (const service of SERVICES)
  describe(`after a stop, on ${service}`, { skip }, () => {
    async function stopped(t) {
      const { devnet, wallet, site } = await startWallet(t, { service, networkMagic: PREPROD_MAGIC });
      await wallet.screen("setNetwork", { network: { ...asRemote(networkOf(devnet, service)), chain: "preprod" } });
      devnet.fund(own.address(), { lovelace: 5_000_000n, [COIN]: 7n });
      devnet.fund(own.address(own.external(3)), { lovelace: 9_000_000n });
      devnet.describeToken(COIN, { name: "Harbour Coin", ticker: "HRB" });
      await wallet.screen("describeTokens", { units: [COIN], onParent: false });
      const balance = await site.call("getBalance");
      wallet.restartBackground();
      return { devnet, wallet, site, balance };
    }

    test("a site's reads from the cache load no other part", async (t) => {
      const { wallet, site, balance } = await stopped(t);
      assert.equal(await site.call("isEnabled"), true);
      assert.equal(await site.call("getBalance"), balance);
      assert.equal((await site.call("getUtxos")).length, 2);
      assert.deepEqual([...wallet.loadedParts], []);
    });

    test("Home, and a poll that finds nothing, load only their own part", async (t) => {
      const { devnet, wallet } = await stopped(t);
      assert.equal((await wallet.screen("status")).wallet.unlocked, true);
      assert.equal((await wallet.screen("cachedHome")).ada, "14");
      const requestsBefore = wallet.requests.length;
      devnet.mintBlock();
      await wallet.clock.sleep(10 * 60 * 1000);
      assert.equal((await wallet.screen("home", { now: false })).ada, "14");
      assert.ok(wallet.requests.length > requestsBefore);
      assert.deepEqual([...wallet.loadedParts], [HOME_AND_POLLS]);
    });

    test("a signature loads the rest, which leaves what was read in place", async (t) => {
      const { wallet, site, balance } = await stopped(t);
      await site.call("getBalance");
      wallet.storage.cache.clear();
      const signature = await site.approve("signData", own.address(), hexOf("parts"));
      assert.equal(textSignedBy(accountOf(0).payment, signature), "parts");
      assert.ok(wallet.loadedParts.has(THE_REST));
      wallet.fetch = () => Promise.reject(new Error("The backend is down."));
      assert.equal(await site.call("getBalance"), balance);
    });
  });
