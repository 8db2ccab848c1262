// loupe-wallet/mesh beside Mesh 2: the same results, and none of its faults.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { describe, test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { fromHex, toHex } from "../../devnet/ledger/cbor.ts";
import { bech32Of, enterprise, own, reward, strangerKey } from "../support/keys.js";
import { textSignedBy } from "../support/payments.js";
import { hexOf as textHex } from "../support/site.js";
import {
  ADA,
  assertSignedBy,
  hexOf,
  nativeScript,
  raw,
  readUtxo,
  readValue,
  signed,
  spend,
} from "../support/transactions.js";
import { assertFails, ListFetcher, loupe, loupeMesh, PHRASE, signerOf, UNIT, walletWith } from "./built.js";

// On Node 20, Mesh 2 does not load with `import`.
const mesh = createRequire(import.meta.url)("@meshsdk/wallet");

const root = CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.alloc(16), Buffer.alloc(0));
const SCRIPT_HASH = "cd".repeat(28);
const mnemonic = PHRASE.split(" ");

async function assertSameOnBoth(program) {
  assert.deepEqual(await program(loupeMesh), await program(mesh));
}

test("every Cardano name of Mesh is exported, with every public method", () => {
  for (const name of Object.keys(mesh).filter((each) => !each.startsWith("Bitcoin")))
    assert.ok(name in loupeMesh, name);
  for (const name of ["AddressType", "CredentialType"]) assert.deepEqual(loupeMesh[name], mesh[name]);
  for (const name of [
    "BaseSigner",
    "CardanoInMemoryBip32",
    "CardanoHeadlessWallet",
    "MeshCardanoHeadlessWallet",
    "CardanoBrowserWallet",
    "MeshCardanoBrowserWallet",
  ]) {
    const lacking = (theirs, ours) => Object.getOwnPropertyNames(theirs).filter((member) => !(member in ours));
    assert.deepEqual(
      [...lacking(mesh[name], loupeMesh[name]), ...lacking(mesh[name].prototype, loupeMesh[name].prototype)],
      [],
      name,
    );
  }
});

describe("one program gives the same on both", () => {
  test("keys and signatures", () =>
    assertSameOnBoth(async ({ BaseSigner, CardanoInMemoryBip32: Bip32 }) => {
      const roots = [
        await Bip32.fromMnemonic(mnemonic),
        await Bip32.fromMnemonic(mnemonic, "pässword ☃"),
        await Bip32.fromEntropy("5a".repeat(32), "password"),
        Bip32.fromKeyHex(root.to_hex()),
        Bip32.fromBech32(root.to_bech32()),
      ];
      const paths = ["m/1852'/1815'/0'/0/0", "1852'/1815'/3'/2/7", [2 ** 31 + 44, 5]];
      const signers = [
        ...(await Promise.all(roots.flatMap((each) => paths.map((path) => each.getSigner(path))))),
        BaseSigner.fromNormalKeyHex("11".repeat(32)),
        BaseSigner.fromExtendedKeyHex(own.external().secret.to_hex()),
        BaseSigner.fromKeyHex("22".repeat(32)),
      ];
      const results = await Promise.all(roots.map((each) => each.getPublicKey()));
      for (const signer of signers) {
        const signature = await signer.sign("c0ffee");
        results.push(signature, await signer.getPublicKey(), await signer.getPublicKeyHash());
        results.push(await signer.verify("c0ffee", signature), await signer.verify("c0ffef", signature));
      }
      return results;
    }));

  test("addresses", () =>
    assertSameOnBoth(({ CardanoAddress }) => {
      const credentials = (hash) => [0, 1].map((type) => ({ type, hash }));
      const results = [];
      for (const kind of [0, 1, 2])
        for (const networkId of [0, 1])
          for (const payment of credentials("ab".repeat(28)))
            for (const stake of credentials(SCRIPT_HASH)) {
              const address = new CardanoAddress(kind, networkId, payment, stake);
              results.push(address.getAddressBech32(), address.getAddressHex());
            }
      return results;
    }));

  const signerSource = (library, key) => ({
    type: "signer",
    signer: library.BaseSigner.fromKeyHex(key.secret.to_hex()),
  });
  const FACTORIES = {
    fromMnemonic: () => ({ mnemonic }),
    fromBip32Root: () => ({ bech32: root.to_bech32() }),
    fromBip32RootHex: () => ({ hex: root.to_hex() }),
    create: (library) => ({
      addressSource: { type: "secretManager", secretManager: library.CardanoInMemoryBip32.fromKeyHex(root.to_hex()) },
    }),
    fromCredentialSources: (library) => ({
      paymentCredentialSource: signerSource(library, own.external()),
      stakeCredentialSource: signerSource(library, own.stake()),
      drepCredentialSource: { type: "scriptHash", scriptHash: SCRIPT_HASH },
    }),
  };

  for (const [factory, secretFor] of Object.entries(FACTORIES)) {
    test(`a wallet made by ${factory}`, async () => {
      for (const [networkId, walletAddressType] of [
        [0, 1],
        [0, 0],
        [1, 1],
      ]) {
        const fetcher = new ListFetcher();
        const onNetwork = (address) => `${address[0]}${networkId}${address.slice(2)}`;
        const coins = [
          fetcher.add(onNetwork(own.address())),
          fetcher.add(onNetwork(own.address()), 6n * ADA),
          fetcher.add(onNetwork(enterprise(own.external())), 3n * ADA, { [UNIT]: 2n ** 60n }),
        ];
        const withdrawal = new Map([[fromHex(onNetwork(reward(own.stake()))), 0]]);
        const to = onNetwork(own.address());
        const [payment, withdrawing] = [spend(coins[0], { to }), spend(coins[1], { to, fields: { 5: withdrawal } })];
        const witnessesOf = (set) =>
          set
            .field(0)
            .list.map((witness) => toHex(witness.raw))
            .sort();

        await assertSameOnBoth(async (library) => {
          const wallet = await library.MeshCardanoHeadlessWallet[factory]({
            networkId,
            walletAddressType,
            fetcher,
            ...secretFor(library),
          });
          const results = {};
          for (const getter of ["getChangeAddress", "getUsedAddresses", "getUnusedAddresses", "getRewardAddresses"])
            results[getter] = [await wallet[getter](), await wallet[`${getter}Bech32`]()];
          const address = await wallet.getChangeAddressBech32();
          const [rewardAddress] = await wallet.getRewardAddressesBech32();
          const [body, witnesses] = raw(await wallet.signTxReturnFullTx(payment.cbor)).list;
          return {
            ...results,
            networkId: await wallet.getNetworkId(),
            balance: readValue(await wallet.getBalance()),
            utxos: (await wallet.getUtxos()).map(readUtxo).sort((a, b) => a.reference.localeCompare(b.reference)),
            collateral: (await wallet.getCollateral()).map(readUtxo),
            witnesses: witnessesOf(raw(await wallet.signTx(withdrawing.cbor))),
            whole: [toHex(body.raw), witnessesOf(witnesses)],
            messages: [
              await wallet.signData(address, "c0ffee"),
              await wallet.signData(address, "Sign in, señor"),
              await wallet.signData("", "Sign in"),
              await wallet.signData(rewardAddress, "Sign in"),
            ],
          };
        });
      }
    });
  }
});

test("only the Mesh classes keep its habits", async () => {
  const fetcher = new ListFetcher();
  const [plain, habitual] = [
    await walletWith({ fetcher }),
    await walletWith({ fetcher }, loupeMesh.CardanoHeadlessWallet),
  ];
  const [address, signer] = [own.address(), signerOf(own.external())];
  assert.deepEqual([await plain.getCollateral(), await habitual.getCollateral()], [null, []]);
  assert.deepEqual([await plain.getUsedAddresses(), await habitual.getUsedAddresses()], [[], [address]]);
  fetcher.add();
  assert.ok(!(await plain.getUnusedAddresses()).includes(address));
  assert.deepEqual(await habitual.getUnusedAddresses(), [address]);

  const expected = await plain.signData(address, textHex("Sign in"));
  assert.deepEqual(await habitual.signData(address, "Sign in"), expected);
  assert.deepEqual(await loupeMesh.CardanoSigner.signData("Sign in", address, signer), expected);
  await assertFails(() => plain.signData(address, "Sign in"), -1, /hex/);
  await assertFails(() => loupe.CardanoSigner.signData("Sign in", address, signer), -1, /hex/);
});

describe("Mesh's faults are not copied", () => {
  async function setUp() {
    const fetcher = new ListFetcher();
    return { fetcher, wallet: await walletWith({ fetcher }, loupeMesh.MeshCardanoHeadlessWallet) };
  }

  test("getBalanceMesh adds up each unit", async () => {
    const { fetcher, wallet } = await setUp();
    for (const quantity of [2n ** 60n, 1n]) fetcher.add(own.address(), 2n * ADA, { [UNIT]: quantity });
    assert.deepEqual(await wallet.getBalanceMesh(), [
      { unit: "lovelace", quantity: "4000000" },
      { unit: UNIT, quantity: String(2n ** 60n + 1n) },
    ]);
  });

  test("getCollateralMesh takes no output with tokens", async () => {
    const { fetcher, wallet } = await setUp();
    fetcher.add(own.address(), 5n * ADA, { [UNIT]: 1n });
    assert.deepEqual(await wallet.getCollateralMesh(), []);
    fetcher.add(own.address(), 9n * ADA);
    assert.deepEqual(await wallet.getCollateralMesh(), [fetcher.utxos[1]]);
  });

  test("a wallet with no stake part lists its outputs", async () => {
    const fetcher = new ListFetcher();
    fetcher.add(enterprise(own.external()));
    const wallet = await loupeMesh.MeshCardanoHeadlessWallet.fromCredentialSources({
      networkId: 0,
      walletAddressType: loupeMesh.AddressType.Enterprise,
      paymentCredentialSource: { type: "signer", signer: signerOf(own.external()) },
      fetcher,
    });
    assert.deepEqual(await wallet.getUtxosMesh(), fetcher.utxos);
    assert.deepEqual(await wallet.getRewardAddresses(), []);
  });

  test("signTx signs for a native script, counts witnesses that are there, and misses no input", async () => {
    const { fetcher, wallet } = await setUp();
    const script = nativeScript([0, own.stake().hash]);
    const scripted = spend(fetcher.add(enterprise(script)), { witnesses: { 1: [script.rule] } });
    assertSignedBy(await wallet.signTx(scripted.cbor), scripted, [own.stake()]);

    const stranger = strangerKey();
    const shared = spend([fetcher.add(), fetcher.add(enterprise(stranger))]);
    await assertFails(() => wallet.signTx(shared.cbor), 1);
    assertSignedBy(await wallet.signTx(signed(shared, stranger).cbor), shared, [own.external()]);

    const unknown = spend([fetcher.add(), fetcher.add()]);
    fetcher.utxos.pop();
    await assertFails(() => wallet.signTx(unknown.cbor), 1);
  });

  test("signTx asks for no key that the ledger does not", async () => {
    const { fetcher, wallet } = await setUp();
    const registering = spend(fetcher.add(), { fields: { 4: [[0, strangerKey().credential]] } });
    assertSignedBy(await wallet.signTx(registering.cbor), registering, [own.external()]);
    const cold = strangerKey();
    const authorising = signed(
      spend(fetcher.add(), { fields: { 4: [[14, cold.credential, strangerKey().credential]] } }),
      cold,
    );
    assertSignedBy(await wallet.signTx(authorising.cbor), authorising, [own.external()]);
  });

  test("signData takes an address in hex, and signs an odd number of digits as text", async () => {
    const { wallet } = await setUp();
    const signature = await wallet.signData(own.address(), "12345");
    assert.equal(textSignedBy(own.external().secret.to_public(), signature), "12345");
    assert.deepEqual(await wallet.signData(bech32Of(own.address()), "12345"), signature);
  });

  test("signTxReturnFullTx repeats no witness, and keeps the validity flag", async () => {
    const { fetcher, wallet } = await setUp();
    const [body, witnesses] = raw(spend(fetcher.add()).cbor).list;
    const once = await wallet.signTxReturnFullTx(hexOf([body, witnesses, false, null]));
    assert.equal(raw(once).at(1).field(0).list.length, 1);
    assert.equal(CSL.Transaction.from_hex(once).is_valid(), false);
    assert.equal(await wallet.signTxReturnFullTx(once), once);
  });

  test("errors have CIP-30's codes", async () => {
    const { wallet } = await setUp();
    await assertFails(() => wallet.signTx("00"), -1);
    await assertFails(() => wallet.signData(enterprise(strangerKey()), "00"), 1);
    await assertFails(() => wallet.signData(`70${SCRIPT_HASH}`, "00"), 2);
  });
});

test("the browser wrappers of both read an injected wallet alike", async (t) => {
  globalThis.window = globalThis;
  t.after(() => delete globalThis.window);
  const fetcher = new ListFetcher();
  const tx = spend(fetcher.add());
  fetcher.add(own.address(), 2n * ADA, { [UNIT]: 3n });
  loupe.injectWallet(await walletWith({ fetcher }), { name: "test" });

  await assertSameOnBoth(async ({ MeshCardanoBrowserWallet }) => {
    const wallet = await MeshCardanoBrowserWallet.enable("test", [{ cip: 95 }]);
    const results = [MeshCardanoBrowserWallet.getInstalledWallets(), await wallet.signTx(tx.cbor)];
    for (const getter of [
      "getExtensions",
      "getUtxosMesh",
      "getCollateralMesh",
      "getBalanceMesh",
      "getUsedAddressesBech32",
      "getRewardAddressesBech32",
    ])
      results.push(await wallet[getter]());
    // Mesh has keys whose value is undefined.
    return JSON.parse(JSON.stringify(results));
  });
});
