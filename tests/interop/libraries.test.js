// dApp libraries, unmodified, against the real extension. They use the devnet's Blockfrost routes and the wallet its
// Koios routes. A library's tests run in order, each on the chain that the one before left.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import COSE from "@emurgo/cardano-message-signing-nodejs";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { drepIdOf, parseAddress } from "../../devnet/ledger/address.ts";
import { fromHex, toHex } from "../../devnet/ledger/cbor.ts";
import { sumAssets } from "../../devnet/ledger/output.ts";
import { ADA, inEachBrowser } from "../support/journey.js";
import { hexOf } from "../support/site.js";
import { bundleDapps } from "./bundle.js";
import { openDapp } from "./dapp.js";
import * as owner from "./owner.js";
import { ALWAYS_SUCCEEDS, compileSignedByDatum } from "./validators.js";

const STRANGER = parseAddress(`60${"5a".repeat(28)}`).text;
const files = await bundleDapps();

const tokensIn = (net) =>
  Object.entries(net)
    .filter(([unit]) => unit !== "lovelace")
    .map(([unit, quantity]) => [unit.slice(56), quantity]);

function metadataOf(tx, label) {
  const metadatum = CSL.Transaction.from_bytes(tx.bytes).auxiliary_data().metadata().get(CSL.BigNum.from_str(label));
  return JSON.parse(CSL.decode_metadatum_to_json_str(metadatum, CSL.MetadataJsonSchema.NoConversions));
}

/** `declareTests` gets an object that is filled in with the connected dApp before its first test. */
function withDapp(world, name, declareTests) {
  describe(name, () => {
    const dapp = {};
    before(async () => {
      world.devnet.fund(owner.address, [{ lovelace: 1000n * ADA }, { lovelace: 6n * ADA }]);
      Object.assign(dapp, await openDapp(world, files, name));
      dapp.connection = await dapp.connect();
    });
    after(() => dapp.close?.());
    declareTests(dapp, world);
  });
}

function basics(dapp, world) {
  test("reads what the ledger holds", async () => {
    const { address, stakeAddress, lovelace, outputs } = await dapp.run("read");
    const utxos = owner.ownUtxos(world.devnet);
    assert.ok(owner.isOwn(address));
    assert.equal(stakeAddress, owner.stakeAddress);
    assert.equal(BigInt(lovelace), sumAssets(utxos).lovelace);
    assert.deepEqual(outputs.sort(), utxos.map(({ txId, index }) => `${txId}#${index}`).sort());
  });

  test("pays", async () => {
    const { net, tx } = await dapp.transact("pay", STRANGER, "12000000");
    assert.deepEqual(net, { lovelace: -12n * ADA });
    assert.deepEqual(owner.signersOf(tx), ["payment"]);
  });

  test("has a message signed, and verifies it", async () => {
    const { result, shown } = await dapp.approve("signMessage", "I agree to the terms");
    assert.deepEqual(result, { verified: true, forged: false });
    assert.match(shown, /I agree to the terms/);
  });
}

function mesh(dapp, world) {
  test("finds the wallet, and its collateral", async () => {
    assert.deepEqual(dapp.connection, { name: "Loupe", networkId: 0, extensions: [95] });
    assert.deepEqual(await dapp.run("collateral"), [[{ unit: "lovelace", quantity: "6000000" }]]);
  });

  basics(dapp, world);

  test("mints and burns under a time-locked policy", async () => {
    const token = { name: "Ticket", lastSlot: world.devnet.slot() + 3600 };
    assert.deepEqual(tokensIn((await dapp.transact("mint", { ...token, quantity: "10" })).net), [
      [hexOf("Ticket"), 10n],
    ]);
    assert.deepEqual(tokensIn((await dapp.transact("mint", { ...token, quantity: "-4" })).net), [
      [hexOf("Ticket"), -4n],
    ]);
    assert.deepEqual(Object.values((await dapp.run("read")).tokens), ["6"]);
  });

  test("mints a CIP-27 royalty token and a CIP-25 NFT", async () => {
    const one = { quantity: "1", lastSlot: world.devnet.slot() + 7200 };
    const cip27 = { rate: "0.05", addr: owner.address.match(/.{1,64}/g) };
    const royalty = await dapp.transact("mint", { ...one, name: "", cip27 });
    assert.deepEqual(tokensIn(royalty.net), [["", 1n]]);
    assert.deepEqual(metadataOf(royalty.tx, "777"), cip27);

    const cip25 = { name: "Lens 1", image: "ipfs://lens" };
    const nft = await dapp.transact("mint", { ...one, name: "Lens1", cip25 });
    assert.deepEqual(tokensIn(nft.net), [[hexOf("Lens1"), 1n]]);
    assert.deepEqual(Object.values(metadataOf(nft.tx, "721")), [{ Lens1: cip25 }]);
  });

  test("mints with a second party, the metadata masked", async () => {
    const metadata = { name: "Surprise", image: "ipfs://surprise" };
    const { net, tx } = await dapp.transactWarned(["metadata-mismatch"], "mintWithSeller", {
      name: "Box",
      price: "20000000",
      metadata,
    });
    assert.deepEqual([net.lovelace, tokensIn(net)], [-20n * ADA, [[hexOf("Box"), 1n]]]);
    assert.deepEqual(owner.signersOf(tx), ["other", "payment"]);
    assert.deepEqual(Object.values(metadataOf(tx, "721")), [{ Box: metadata }]);
  });

  test("registers a DRep, votes, and signs a message as that DRep", async () => {
    assert.deepEqual((await dapp.transact("registerDrep")).net, { lovelace: -500n * ADA });
    const proposal = world.devnet.seedProposal();
    assert.deepEqual(owner.signersOf((await dapp.transact("voteYes", proposal)).tx), ["drep", "payment"]);
    const votes = world.devnet.votes(proposal).map(({ voter, choice }) => [voter, choice]);
    assert.deepEqual(votes, [[drepIdOf({ type: "key", hash: owner.keys.drep }), "yes"]]);
    assert.deepEqual((await dapp.approve("signAsDrep", "My platform")).result, { verified: true, byDrepKey: true });
  });
}

function lucid(dapp, world) {
  basics(dapp, world);

  test("mints a CIP-68 pair", async () => {
    const { net, tx } = await dapp.transact("mintCip68", "Prism", { name: "Prism", image: "ipfs://prism" }, STRANGER);
    assert.deepEqual(tokensIn(net), [[`000de140${hexOf("Prism")}`, 1n]]);
    const reference = tx.outputs.find(({ address }) => address.text === STRANGER);
    assert.deepEqual(tokensIn(reference.assets), [[`000643b0${hexOf("Prism")}`, 1n]]);
    assert.ok(reference.inlineDatum.includes(hexOf("ipfs://prism")));
  });

  test("unlocks from a validator that demands the stake key's signature", async () => {
    const validator = compileSignedByDatum();
    assert.deepEqual((await dapp.transact("lockForStakeKey", validator, "30000000")).net, { lovelace: -30n * ADA });
    await assert.rejects(dapp.run("unlock", validator, { withStakeKey: false }), /failed script execution/);
    const { net, tx } = await dapp.transact("unlock", validator, { withStakeKey: true });
    assert.deepEqual(net, { lovelace: 30n * ADA });
    assert.deepEqual(owner.signersOf(tx), ["payment", "stake"]);
  });

  test("withdraws zero from a script's account", async () => {
    const validator = { type: "PlutusV3", script: ALWAYS_SUCCEEDS };
    assert.deepEqual((await dapp.transact("registerScript", validator)).net, { lovelace: -2n * ADA });
    const { net, tx } = await dapp.transact("withdrawZero", validator);
    assert.deepEqual([net, [...tx.withdrawals.values()], owner.signersOf(tx)], [{}, [0n], ["payment"]]);
  });

  test("delegates stake and vote, and withdraws rewards", async () => {
    const { devnet } = world;
    const [pool, drep] = [devnet.seedPool(), devnet.seedDrep()];
    assert.deepEqual((await dapp.transactWarned(["delegation-change"], "delegateStake", pool.id)).net, {
      lovelace: -2n * ADA,
    });
    assert.deepEqual(
      owner.signersOf((await dapp.transactWarned(["delegation-change"], "delegateVote", drep.hash)).tx),
      ["payment", "stake"],
    );
    const account = devnet.account(owner.stakeAddress);
    assert.deepEqual([account.pool, account.drep], [pool.id, drep.id]);
    devnet.setRewards(owner.stakeAddress, 9n * ADA);
    assert.deepEqual((await dapp.transact("withdrawRewards")).net, { lovelace: 9n * ADA });
  });

  test("has a chained batch signed under one prompt", async () => {
    const { net, txs } = await dapp.transact("payChain", STRANGER, "15000000", 3);
    assert.deepEqual(net, { lovelace: -45n * ADA });
    assert.deepEqual(
      txs.slice(1).map(({ inputs }) => inputs),
      txs.slice(0, 2).map(({ id }) => [`${id}#1`]),
    );
  });
}

function blaze(dapp, world) {
  basics(dapp, world);

  test("locks at a Plutus validator, and unlocks with the wallet's collateral", async () => {
    assert.deepEqual((await dapp.transact("lock", ALWAYS_SUCCEEDS, "25000000")).net, { lovelace: -25n * ADA });
    const { net, tx } = await dapp.transact("unlock", ALWAYS_SUCCEEDS);
    assert.deepEqual(net, { lovelace: 25n * ADA });
    assert.deepEqual([tx.collateral.length, owner.signersOf(tx)], [1, ["payment"]]);
  });
}

function connectWithWallet(dapp) {
  test("logs in with the stake key", async () => {
    assert.deepEqual(dapp.connection, { installed: ["loupe"], wallet: "loupe", stakeAddress: owner.stakeAddress });
    const { signature, key } = (await dapp.approve("logIn", "Log in: 7f3a")).result;
    const message = COSE.COSESign1.from_bytes(fromHex(signature));
    const keyLabel = COSE.Label.new_int(COSE.Int.new_i32(-2));
    const publicKey = CSL.PublicKey.from_bytes(COSE.COSEKey.from_bytes(fromHex(key)).header(keyLabel).as_bytes());
    assert.equal(publicKey.hash().to_hex(), owner.keys.stake);
    assert.equal(toHex(message.payload()), hexOf("Log in: 7f3a"));
    assert.ok(publicKey.verify(message.signed_data().to_bytes(), CSL.Ed25519Signature.from_bytes(message.signature())));
  });
}

inEachBrowser(
  "dApp libraries",
  (world) => {
    withDapp(world, "mesh", mesh);
    withDapp(world, "lucid", lucid);
    withDapp(world, "blaze", blaze);
    withDapp(world, "connect-with-wallet", connectWithWallet);
  },
  { service: "Koios" },
);
