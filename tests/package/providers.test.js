import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { describe, test } from "node:test";
import { toHex } from "../../devnet/ledger/cbor.ts";
import { bech32Of, enterprise, own, strangerKey } from "../support/keys.js";
import { ADA, fund, nativeScript, readValue, SHOP, signed, spend } from "../support/transactions.js";
import { assertFails, devnetFor, loupe, UNIT, walletWith } from "./built.js";

const PROJECT_ID = "preprodSecretProjectId";
const PROVIDERS = {
  BlockfrostProvider: (devnet) => new loupe.BlockfrostProvider(devnet.blockfrostUrl, PROJECT_ID),
  KoiosProvider: (devnet) => new loupe.KoiosProvider({ url: devnet.koiosUrl }),
};

for (const [name, connect] of Object.entries(PROVIDERS)) {
  describe(name, () => {
    async function setUp(t) {
      const devnet = await devnetFor(t, { projectId: PROJECT_ID });
      const provider = connect(devnet);
      return { devnet, provider, wallet: await walletWith({ fetcher: provider, submitter: provider }) };
    }

    test("lets a wallet find every address, and chain payments that are not yet in a block", async (t) => {
      const { devnet, wallet } = await setUp(t);
      assert.deepEqual(await wallet.getUtxos(), []);
      const coins = [own.external(7), own.change(2)].map((key) => fund(devnet, own.address(key)));
      assert.equal(readValue(await wallet.getBalance()).lovelace, 200n * ADA);

      devnet.holdBlocks();
      const parent = spend(coins, { pay: 3n * ADA });
      const child = spend(parent.change, { pay: 4n * ADA });
      for (const tx of [parent, child])
        assert.equal(await wallet.submitTx(await wallet.signTxReturnFullTx(tx.cbor)), tx.id);
      assert.equal(readValue(await wallet.getBalance()).lovelace, child.change.lovelace);
      devnet.releaseBlocks();
      assert.equal(devnet.balance(SHOP).lovelace, 7n * ADA);
      assert.equal(readValue(await wallet.getBalance()).lovelace, child.change.lovelace);
    });

    test("tells a wallet the network and the stake key's state", async (t) => {
      const { devnet, provider, wallet } = await setUp(t);
      assert.equal(await wallet.cip142.getNetworkMagic(), 42);
      assert.deepEqual(await wallet.cip95.getUnregisteredPubStakeKeys(), [own.stake().publicKey]);
      devnet.setRewards((await wallet.getRewardAddresses())[0], 5n * ADA);
      assert.deepEqual(await wallet.cip95.getRegisteredPubStakeKeys(), [own.stake().publicKey]);
      assert.equal(readValue((await wallet.experimental.getBalanceDetails()).rewards).lovelace, 5n * ADA);
      await assertFails(
        async () => (await walletWith({ networkId: 1, fetcher: provider })).getBalance(),
        -2,
        /network/,
      );
    });

    test("serves a wallet of single keys", async (t) => {
      const { devnet, provider } = await setUp(t);
      const key = strangerKey();
      const wallet = await loupe.Wallet.fromCliKeys({
        networkId: 0,
        paymentSkey: `5820${key.secret.to_hex()}`,
        fetcher: provider,
        submitter: provider,
      });
      const tx = spend(fund(devnet, enterprise(key)), { to: enterprise(key) });
      assert.ok(devnet.isOnChain(await wallet.submitTx(await wallet.signTxReturnFullTx(tx.cbor))));
      assert.equal(readValue(await wallet.getBalance()).lovelace, tx.change.lovelace);
    });

    test("gives outputs and parameters in Mesh's forms", async (t) => {
      const { devnet, provider } = await setUp(t);
      const [address, script] = [bech32Of(SHOP), nativeScript([1, []])];
      assert.deepEqual(await provider.fetchAddressUTxOs(address), []);
      fund(devnet, SHOP);
      const txHash = devnet.fund(
        SHOP,
        { lovelace: 9n * ADA, [UNIT]: 2n ** 62n + 1n },
        { inlineDatum: "d8799f01ff", ...script.attachment },
      );
      const amount = [
        { unit: "lovelace", quantity: "9000000" },
        { unit: UNIT, quantity: String(2n ** 62n + 1n) },
      ];
      const output = {
        address,
        amount,
        plutusData: "d8799f01ff",
        scriptRef: "8200820180",
        scriptHash: toHex(script.hash),
      };
      const expected = [{ input: { txHash, outputIndex: 0 }, output }];
      assert.equal((await provider.fetchAddressUTxOs(address)).length, 2);
      assert.deepEqual(await provider.fetchAddressUTxOs(address, UNIT), expected);
      assert.deepEqual(await provider.fetchUTxOs(txHash, 0), expected);
      assert.deepEqual(await provider.fetchUTxOs("00".repeat(32)), []);

      const served = await (await fetch(`${devnet.koiosUrl}/cli_protocol_params`)).json();
      const { minFeeA, minFeeB, priceMem } = await provider.fetchProtocolParameters();
      assert.deepEqual(
        [minFeeA, minFeeB, priceMem],
        [served.txFeePerByte, served.txFeeFixed, served.executionUnitPrices.priceMemory],
      );
      assert.deepEqual((await provider.fetchCostModels())[2], served.costModels.PlutusV3);
    });

    test("submits for Mesh's own wallet, and passes on a rejection", async (t) => {
      const { devnet, provider } = await setUp(t);
      const { MeshCardanoHeadlessWallet } = createRequire(import.meta.url)("@meshsdk/wallet");
      const wallet = await walletWith(
        { walletAddressType: 1, fetcher: provider, submitter: provider },
        MeshCardanoHeadlessWallet,
      );
      const tx = spend(fund(devnet));
      await assertFails(() => provider.submitTx(signed(tx, strangerKey()).cbor), 2);
      assert.equal(await wallet.submitTx(signed(tx, await wallet.signTx(tx.cbor)).cbor), tx.id);
      assert.ok(devnet.isOnChain(tx.id));
    });
  });
}

test("a wrong project id is InternalError, and is not repeated", async (t) => {
  const devnet = await devnetFor(t, { projectId: "another" });
  const wallet = await walletWith({ fetcher: PROVIDERS.BlockfrostProvider(devnet) });
  assert.doesNotMatch((await assertFails(() => wallet.getBalance(), -2)).info, /Secret/);
});

test("a network's name or a project id picks the public service", async (t) => {
  const requests = [];
  t.mock.method(globalThis, "fetch", async (...args) => {
    requests.push(new Request(...args));
    return new Response("{}", { status: 403 });
  });
  for (const provider of [new loupe.BlockfrostProvider(`${PROJECT_ID}\n`), new loupe.KoiosProvider("preview", "token")])
    await assertFails(() => provider.fetchProtocolParameters(), -2);
  const [blockfrost, koios] = [requests[0], requests.at(-1)];
  assert.match(blockfrost.url, /^https:\/\/cardano-preprod\.blockfrost\.io\/api\/v0\//);
  assert.equal(blockfrost.headers.get("project_id"), PROJECT_ID);
  assert.match(koios.url, /^https:\/\/preview\.koios\.rest\/api\/v1\//);
  assert.equal(koios.headers.get("authorization"), "Bearer token");
});
