// Each mistake is InvalidRequest, with an `info` that names the cause and repeats no secret.
import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { own } from "../support/keys.js";
import { spend } from "../support/transactions.js";
import { assertFails, ListFetcher, loupe, loupeMesh, PHRASE, walletWith } from "./built.js";

const { BaseSigner, CardanoSigner, InMemoryBip32, Wallet } = loupe;
const KEY = "9d61b19d".repeat(8);
const SECRETS = /9d61b19d|abandon/;

const fetcher = new ListFetcher();
const tx = spend(fetcher.add()).cbor;
const [wallet, root, signer] = [
  await walletWith({ fetcher }),
  await InMemoryBip32.fromMnemonic(PHRASE),
  BaseSigner.fromKeyHex(KEY),
];
const payment = { type: "signer", signer };
const withSources = (sources) =>
  Wallet.fromCredentialSources({ networkId: 0, paymentCredentialSource: payment, ...sources });
const withSource = (addressSource) => Wallet.create({ networkId: 0, addressSource });

for (const [mistake, call, cause] of [
  ["a phrase in place of the options", () => Wallet.fromMnemonic(PHRASE), /options/],
  ["no phrase", () => walletWith({ mnemonic: undefined }), /mnemonic/],
  ["a misspelt word", () => walletWith({ mnemonic: `${PHRASE.slice(0, -5)}abandonn` }), /Word 12/],
  ["a wrong last word", () => walletWith({ mnemonic: "abandon ".repeat(12) }), /checksum/],
  ["no network", () => walletWith({ networkId: undefined }), /networkId/],
  ["a network magic", () => walletWith({ networkId: 764824073 }), /networkId/],
  ["an address type by name", () => walletWith({ walletAddressType: "Base" }), /walletAddressType/],
  ["a negative account", () => walletWith({ accountIndex: -1 }), /accountIndex/],
  ["a hardened account", () => walletWith({ accountIndex: 2 ** 31 }), /accountIndex/],
  ["a project id in place of a fetcher", () => walletWith({ fetcher: KEY }), /fetcher/],
  ["a submitter with no method", () => walletWith({ submitter: {} }), /submitTx/],
  ["a base address with no stake part", () => withSources({ walletAddressType: 1 }), /stake credential/],
  [
    "a script as the payment part",
    () => withSources({ paymentCredentialSource: { type: "scriptHash", scriptHash: "00" } }),
    /script/,
  ],
  ["a bare signer as a source", () => withSources({ stakeCredentialSource: signer }), /type: "signer"/],
  [
    "a secret manager that was not awaited",
    () => withSource({ type: "secretManager", secretManager: Promise.resolve(root) }),
    /await/,
  ],
  ["a signer that was not awaited", () => CardanoSigner.signTx(tx, [root.getSigner("m/0")]), /await/],
  ["a wallet that was not awaited", () => loupe.injectWallet(walletWith()), /await/],
  ["one signer in place of a list", () => CardanoSigner.signTx(tx, signer), /array/],
  ["text for a flag", () => CardanoSigner.signTx(tx, [signer], "false"), /returnFullTx/],
  ["a key of the wrong size", () => BaseSigner.fromExtendedKeyHex(KEY), /64/],
  ["a key with 0x", () => BaseSigner.fromKeyHex(`0x${KEY}`), /hex/],
  ["hex in place of bech32", () => InMemoryBip32.fromBech32(KEY), /bech32/],
  ["a fraction in a path", () => root.getSigner([0, 1.5]), /Step 2/],
  ["text in a list of indices", () => root.getSigner(["1/2"]), /path/],
  ["an account key without its chain code", () => loupe.deriveAddresses(KEY, { networkId: 0, count: 1 }), /64/],
  ["too many addresses", () => loupe.deriveAddresses(own.publicKey, { networkId: 0, count: 1e6 }), /limit/],
  ["a bare hash as a part of an address", () => loupe.makeAddress({ networkId: 0, payment: KEY }), /keyHash/],
  ["bytes in place of hex", () => wallet.signTx(Buffer.from(tx, "hex")), /string/],
  ["a transaction that is cut short", () => wallet.signTx(tx.slice(0, -4)), /transaction/],
  ["a transaction over the limit", () => loupe.txToJson("00".repeat(70_000)), /limit/],
  ["data nested too deeply", () => loupe.plutusDataToJson(`${"81".repeat(5000)}00`), /limit/],
  ["a project id of no network", () => new loupe.BlockfrostProvider(KEY), /project id/],
  ["a name in place of the options", () => loupe.injectWallet(wallet, "nami"), /options/],
  ["a flag in place of the callback", () => loupe.injectWallet(wallet, { approve: false }), /function/],
]) {
  test(mistake, async () => assert.doesNotMatch(inspect(await assertFails(call, -1, cause)), SECRETS));
}

test("no argument of the wrong kind gives an error without a code, repeats a secret or breaks the core", async () => {
  const circular = {};
  circular.self = circular;
  const wrong = [
    undefined,
    null,
    -1,
    NaN,
    1n,
    true,
    "",
    "\ud800",
    KEY,
    `${PHRASE}x`,
    [],
    [null],
    [Symbol()],
    {},
    circular,
    Symbol(),
    () => {},
    Buffer.of(1),
  ];
  const hash = { keyHash: "ab".repeat(28) };
  const calls = [
    ...["mnemonic", "password", "networkId", "walletAddressType", "accountIndex", "fetcher", "submitter"].map(
      (option) => (value) => walletWith({ [option]: value }),
    ),
    ...["payment", "stake", "drep"].map((part) => (value) => withSources({ [`${part}CredentialSource`]: value })),
    ...["networkId", "payment", "stake"].map(
      (part) => (value) => loupe.makeAddress({ networkId: 0, payment: hash, [part]: value }),
    ),
    ...["networkId", "count", "start", "change"].map(
      (field) => (value) => loupe.deriveAddresses(own.publicKey, { networkId: 0, count: 1, [field]: value }),
    ),
    ...["create", "fromMnemonic", "fromBip32Root", "fromBip32RootHex", "fromCredentialSources", "fromCliKeys"].map(
      (name) => Wallet[name],
    ),
    ...["fromMnemonic", "fromEntropy", "fromKeyHex", "fromBech32"].map((name) => InMemoryBip32[name]),
    ...["parseAddress", "makeAddress", "txId", "txToJson", "utxoToJson", "valueToJson", "plutusDataToJson"].map(
      (name) => loupe[name],
    ),
    ...[
      "getUtxos",
      "getCollateral",
      "getUsedAddresses",
      "signTx",
      "signTxReturnFullTx",
      "signTxs",
      "submitTx",
      "submitTxs",
    ].map((name) => (value) => wallet[name](value)),
    withSource,
    BaseSigner.fromKeyHex,
    (value) => Wallet.fromCliKeys({ networkId: 0, paymentSkey: value }),
    (value) => root.getSigner(value),
    (value) => signer.sign(value),
    (value) => signer.verify("00", value),
    (value) => wallet.signData(value, "00"),
    (value) => wallet.signData(own.address(), value),
    (value) => wallet.signTx(tx, value),
    (value) => wallet.getUtxos(undefined, value),
    (value) => CardanoSigner.signTx(value, [signer]),
    (value) => CardanoSigner.signTx(tx, [value]),
    (value) => CardanoSigner.signData("00", value, signer),
    (value) => new loupe.BlockfrostProvider(value),
    (value) => new loupe.KoiosProvider(value),
    (value) => new loupeMesh.CardanoAddress(value, 0, value).getAddressHex(),
    (value) => new loupeMesh.CardanoAddress(0, 0, value).getAddressHex(),
    (value) => loupeMesh.CardanoBrowserWallet.enable(value),
  ];
  const faults = [];
  for (const call of calls) {
    for (const value of wrong) {
      try {
        await call(value);
      } catch (error) {
        if (error.code !== -1 || !error.info || SECRETS.test(inspect(error)))
          faults.push(`${call} with ${inspect(value)}: ${error}`);
      }
    }
  }
  assert.deepEqual(faults, []);
  assert.equal(await signer.verify("00", await signer.sign("00")), true);
});

test("printing a wallet, a key or a provider shows no secret", () => {
  const printed = inspect([wallet, root, signer, new loupe.KoiosProvider("http://127.0.0.1", KEY)], {
    depth: null,
    showHidden: true,
  });
  assert.doesNotMatch(printed, /9d61b19d|abandon|[0-9a-f]{64}/);
});
