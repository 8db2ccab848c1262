import assert from "node:assert/strict";
import { createPrivateKey, sign } from "node:crypto";
import { describe, test } from "node:test";
import { fromHex, toHex } from "../../devnet/ledger/cbor.ts";
import { base, bech32Of, deriveAccount, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { textSignedBy } from "../support/payments.js";
import { ADA, assertSignedBy, nativeScript, readUtxo, readValue, signed, spend } from "../support/transactions.js";
import { assertFails, ListFetcher, loupe, PHRASE, signerOf, UNIT, walletWith } from "./built.js";

const { CardanoSigner, HARDENED_OFFSET, InMemoryBip32, Wallet } = loupe;

/** A key that the package never sees: Node signs with it. */
function remoteKey() {
  const key = strangerKey();
  const der = fromHex(`302e020100300506032b657004220420${key.secret.to_hex()}`);
  const secret = createPrivateKey({ key: der, format: "der", type: "pkcs8" });
  const signer = {
    getPublicKey: async () => key.publicKey,
    sign: async (hex) => toHex(sign(null, fromHex(hex), secret)),
  };
  return { ...key, signer };
}

describe("keys", () => {
  test("a phrase as typed, a passphrase and an account index give the outside library's address", async () => {
    const mnemonic = ` ${PHRASE.toUpperCase().replaceAll(" ", "\r\n")}\n`;
    const wallet = await walletWith({ mnemonic, password: "pässword", accountIndex: 3 });
    assert.equal(await wallet.getChangeAddress(), deriveAccount(Buffer.alloc(16), "pässword", 3).address());
  });

  test("a path is text, or numbers hardened in either way", async () => {
    const root = await InMemoryBip32.fromMnemonic(PHRASE);
    const hardened = (harden) => [1852, 1815, 0].map(harden);
    for (const path of [
      "m/1852'/1815'/0'",
      hardened((step) => step + HARDENED_OFFSET),
      hardened((step) => step | HARDENED_OFFSET),
    ])
      assert.equal(await root.getPublicKey(path), own.publicKey);
  });

  test("addresses come from an account's public key, and go to their parts and back", () => {
    assert.deepEqual(
      loupe.deriveAddresses(own.publicKey, { networkId: 0, start: 5, count: 2 }),
      [5, 6].map((index) => bech32Of(own.address(own.external(index)))),
    );
    assert.deepEqual(loupe.deriveAddresses(own.publicKey, { networkId: 0, count: 1, change: true, enterprise: true }), [
      bech32Of(enterprise(own.change())),
    ]);
    for (const address of [own.address(), enterprise(own.external()), reward(own.stake())])
      assert.equal(loupe.makeAddress(loupe.parseAddress(address)), bech32Of(address));
  });

  test("script hashes stand for the stake and DRep parts", async () => {
    const script = nativeScript([1, []]);
    const source = { type: "scriptHash", scriptHash: toHex(script.hash) };
    const wallet = await Wallet.fromCredentialSources({
      networkId: 0,
      paymentCredentialSource: { type: "signer", signer: signerOf(own.external()) },
      stakeCredentialSource: source,
      drepCredentialSource: source,
    });
    assert.equal(await wallet.getChangeAddress(), base(own.external(), script));
    assert.deepEqual(await wallet.getRewardAddresses(), [reward(script)]);
    await assertFails(() => wallet.signData(reward(script), "00"), 2);
    await assertFails(() => wallet.cip95.getPubDRepKey(), -3, /DRep/);
  });
});

describe("a signer of the caller's own", () => {
  test("signs beside ours in CardanoSigner, once for each key", async () => {
    const [remote, local] = [remoteKey(), own.external()];
    const tx = spend(new ListFetcher().add());
    assertSignedBy(await CardanoSigner.signTx(tx.cbor, [remote.signer, signerOf(local), remote.signer]), tx, [
      remote,
      local,
    ]);
    assert.equal(await CardanoSigner.signTx(tx.cbor, [remote.signer], true), signed(tx, remote).cbor);
    assert.equal(
      textSignedBy(remote.secret.to_public(), await CardanoSigner.signData("6869", enterprise(remote), remote.signer)),
      "hi",
    );
  });

  test("comes from a secret manager, which is asked for three keys", async () => {
    const [keys, paths, fetcher] = [{ 0: remoteKey(), 2: remoteKey(), 3: remoteKey() }, [], new ListFetcher()];
    const secretManager = {
      async getSigner(path) {
        paths.push(path);
        return keys[path[3]].signer;
      },
    };
    const wallet = await Wallet.create({
      networkId: 0,
      accountIndex: 1,
      fetcher,
      addressSource: { type: "secretManager", secretManager },
    });
    assert.deepEqual(
      paths,
      [0, 2, 3].map((role) => [...[1852, 1815, 1].map((step) => step + 2 ** 31), role, 0]),
    );
    const tx = spend(fetcher.add(base(keys[0], keys[2])), { fields: { 14: [keys[3].hash] } });
    assertSignedBy(await wallet.signTx(tx.cbor), tx, [keys[0], keys[3]]);
  });

  test("is ProofGeneration when it fails or signs wrongly", async () => {
    const [{ signer }, { cbor }] = [remoteKey(), spend(new ListFetcher().add())];
    const signWith = (sign) => () => CardanoSigner.signTx(cbor, [{ ...signer, sign }]);
    await assertFails(
      signWith(() => Promise.reject(new Error("unplugged"))),
      1,
      /unplugged/,
    );
    await assertFails(signWith(remoteKey().signer.sign), 1, /does not verify/);
    await assertFails(
      signWith(() => undefined),
      1,
    );
  });

  test("is called where it replaces a method of ours", async (t) => {
    const signer = signerOf(own.external());
    const spy = t.mock.method(signer, "sign");
    const tx = spend(new ListFetcher().add());
    assertSignedBy(await CardanoSigner.signTx(tx.cbor, [signer]), tx, [own.external()]);
    assert.deepEqual(
      spy.mock.calls.map((call) => call.arguments),
      [[tx.id]],
    );
  });
});

describe("a Mesh-style fetcher", () => {
  async function setUp(options) {
    const fetcher = new ListFetcher();
    return { fetcher, wallet: await walletWith({ fetcher, ...options }) };
  }

  test("is asked afresh on each read, for the first base and enterprise addresses", async () => {
    const { fetcher, wallet } = await setUp();
    assert.deepEqual(await wallet.getUtxos(), []);
    assert.deepEqual(fetcher.asked.sort(), [own.address(), enterprise(own.external())].map(bech32Of).sort());
    fetcher.add();
    assert.deepEqual(readValue(await wallet.getBalance()), { lovelace: 100n * ADA });
    fetcher.utxos[0].output.amount[0].quantity = "7000000";
    assert.deepEqual(readValue(await wallet.getBalance()), { lovelace: 7n * ADA });
    fetcher.utxos = [];
    assert.deepEqual(await wallet.getUtxos(), []);
  });

  test("is asked afresh for the inputs of each signTx", async () => {
    const { fetcher, wallet } = await setUp();
    const tx = spend(fetcher.add());
    await wallet.getUtxos();
    assertSignedBy(await wallet.signTx(tx.cbor), tx, [own.external()]);
    fetcher.utxos[0].output.address = bech32Of(enterprise(strangerKey()));
    await assertFails(() => wallet.signTx(tx.cbor), 1);
  });

  test("is asked afresh by a read that starts while another waits", async () => {
    const { fetcher, wallet } = await setUp();
    const answer = fetcher.fetchAddressUTxOs.bind(fetcher);
    let release, onAsked;
    const [held, asked] = [
      new Promise((resolve) => (release = resolve)),
      new Promise((resolve) => (onAsked = resolve)),
    ];
    fetcher.fetchAddressUTxOs = async (address) => {
      const utxos = await answer(address);
      onAsked();
      await held;
      return utxos;
    };
    const first = wallet.getUtxos();
    await asked;
    fetcher.add();
    const second = wallet.getUtxos();
    release();
    assert.deepEqual([(await first).length, (await second).length], [0, 1]);
  });

  test("gets its datums, scripts and large quantities back unchanged", async () => {
    const { fetcher, wallet } = await setUp();
    const script = nativeScript([1, []]);
    fetcher.add(own.address(), 2n * ADA, { [UNIT]: 2n ** 63n - 1n }, { dataHash: "cd".repeat(32) });
    fetcher.add(
      own.address(),
      2n * ADA,
      {},
      { plutusData: "d8799f01ff", scriptRef: "8200820180", scriptHash: toHex(script.hash) },
    );
    assert.deepEqual(await wallet.fetchAccountUtxos(), fetcher.utxos);
  });

  test("may give a quantity as a number, a bigint or a big number's object, and other fields as it likes", async () => {
    const { fetcher, wallet } = await setUp();
    const quantities = [1, 20n, { toString: () => "300", toJSON: () => "012c" }, "4000"];
    for (const quantity of quantities) {
      fetcher.add(own.address(), 0n, {}, { dataHash: null, plutusData: "", scriptRef: undefined });
      const utxo = fetcher.utxos.at(-1);
      Object.assign(utxo.input, { outputIndex: 0n, whole: utxo });
      utxo.output.amount = [Object.create({ unit: "lovelace", quantity })];
    }
    assert.deepEqual(readValue(await wallet.getBalance()), { lovelace: 4321n });
  });

  test("may change the objects that it gave before, and each change is seen", async () => {
    const { fetcher, wallet } = await setUp();
    fetcher.add(own.address(), 5n * ADA, { [UNIT]: 1n });
    const [{ input, output }] = fetcher.utxos;
    const big = { digits: "7", toString: () => big.digits };
    let before = await wallet.getUtxos();
    for (const change of [
      () => (input.outputIndex += 1),
      () => (input.txHash = "ab".repeat(32)),
      () => (output.address = bech32Of(enterprise(own.external()))),
      () => (output.amount[1].unit += "00"),
      () => (output.amount[1].quantity = big),
      () => (big.digits = "8"),
      () => output.amount.pop(),
      () => (output.dataHash = "cd".repeat(32)),
      () => (output.plutusData = "01"),
      () => (output.scriptRef = "8200820180"),
      () => fetcher.utxos.pop(),
    ]) {
      assert.deepEqual(await wallet.getUtxos(), before);
      change();
      const after = await wallet.getUtxos();
      assert.notDeepEqual(after, before, String(change));
      before = after;
    }
  });

  test("that repeats an answer which could not be read is refused again", async () => {
    const { fetcher, wallet } = await setUp();
    fetcher.add();
    await wallet.getBalance();
    fetcher.utxos[0].output.amount[0].quantity = "lots";
    for (let call = 0; call < 2; call++) await assertFails(() => wallet.getBalance(), -2, /a quantity/);
  });

  test("that gives a quantity which is not exact is refused", async () => {
    const { fetcher, wallet } = await setUp();
    fetcher.add();
    for (const quantity of [2 ** 53, 1.5, -1, NaN, null, "", "1e3", 2n ** 64n]) {
      fetcher.utxos[0].output.amount[0].quantity = quantity;
      await assertFails(() => wallet.getBalance(), -2, /fetcher.*a quantity from 0 to 2\^64 - 1/);
    }
  });

  test("that fails or answers nonsense is InternalError, never an empty wallet", async () => {
    const { fetcher, wallet } = await setUp();
    for (const answer of [() => Promise.reject(new Error("down")), () => undefined, () => [{}], () => "[]"]) {
      fetcher.fetchAddressUTxOs = answer;
      await assertFails(() => wallet.getBalance(), -2, /fetcher/);
    }
    await assertFails(async () => (await walletWith()).getUtxos(), -2, /none was given/);
  });

  test("serves the connector's pages, amounts and batches", async () => {
    const { fetcher, wallet } = await setUp();
    const coins = [2n, 30n, 4n].map((ada) => fetcher.add(own.address(), ada * ADA));
    const references = (utxos) => utxos.map((utxo) => readUtxo(utxo).reference);
    assert.deepEqual(references(await wallet.getUtxos(undefined, { page: 1, limit: 2 })), [coins[2].reference]);
    await assert.rejects(wallet.getUtxos(undefined, { page: 2, limit: 2 }), { maxSize: 2 });
    assert.deepEqual(references(await wallet.getUtxos("1a01312d00")), [coins[1].reference]);
    assert.equal(await wallet.getUtxos("1a77359400"), null);
    assert.deepEqual(references(await wallet.getCollateral(3n * ADA)), [coins[2].reference]);
    assert.equal((await wallet.experimental.paginateUtxos(2)).numPages, 2);
    assert.equal(await wallet.cip95.getPubDRepKey(), own.drep().publicKey);
    assert.equal(await wallet.cip104.getAccountPub(), `5840${own.publicKey}`);

    const parent = spend(coins[1]);
    const chain = [parent, spend(parent.change)];
    const sets = await wallet.cip103.signTxs(chain.map(({ cbor }) => ({ cbor })));
    chain.forEach((tx, index) => assertSignedBy(sets[index], tx, [own.external()]));
  });

  test("has a submitter that gets the bytes unchanged, and whose refusal is Failure", async (t) => {
    const submitter = { submitTx: t.mock.fn(async () => "an id") };
    const { fetcher, wallet } = await setUp({ submitter });
    const [tx, refused] = [fetcher.add(), fetcher.add()].map((coin) => signed(spend(coin), own.external()));
    assert.equal(await wallet.submitTx(tx.cbor), tx.id);
    assert.deepEqual(submitter.submitTx.mock.calls[0].arguments, [tx.cbor]);
    submitter.submitTx = () => Promise.reject("BadInputsUTxO");
    await assertFails(() => wallet.submitTx(refused.cbor), 2, /BadInputsUTxO/);
    await assertFails(async () => (await walletWith()).submitTx(tx.cbor), 1, /no submitter/);
  });

  test("has the last word after a submission", async () => {
    const { fetcher, wallet } = await setUp({ submitter: { submitTx: async () => "an id" } });
    await wallet.submitTx(await wallet.signTxReturnFullTx(spend(fetcher.add()).cbor));
    fetcher.utxos = [];
    fetcher.add(own.address(), 3n * ADA);
    assert.deepEqual(await wallet.getUtxosMesh(), fetcher.utxos);
  });
});
