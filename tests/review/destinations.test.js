// Warnings about where funds go. Each trap is followed by its near misses.
import assert from "node:assert/strict";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { wantsNumber } from "../builder/plutus.js";
import { loupe } from "../package/built.js";
import { base, bech32Of, enterprise, own, pointer, reward, strangerKey } from "../support/keys.js";
import { ADA, coinAt, FEE, fund, nativeScript, SHOP, spend } from "../support/transactions.js";
import { HOME, INDEXERS, onEach, output, paying, payment, unitOf } from "./reviewing.js";

const stranger = strangerKey();
const BECH32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
/** BIP-173's generator. Adding it anywhere in an address leaves the checksum as it was. */
const GENERATOR = [1, 29, 22, 20, 21, 29, 18];

/** Another valid address, whose text differs only at these places. */
function imitation(address, ...places) {
  const letters = [...bech32Of(address)];
  for (const place of places)
    GENERATOR.forEach((term, step) => (letters[place + step] = BECH32[BECH32.indexOf(letters[place + step]) ^ term]));
  return CSL.Address.from_bech32(letters.join("")).to_hex();
}

onEach("foreign-stake-key", async ({ coin, raises, isQuiet }) => {
  const script = nativeScript([0, stranger.hash]);
  for (const to of [base(own.external(), stranger), base(own.change(3), script), pointer(own.external(), [1, 2, 3])]) {
    const { net } = await raises(spend(coin, { to }), ["foreign-stake-key", "danger", "99.6 ADA", bech32Of(to)]);
    assert.deepEqual(net, { lovelace: -FEE });
  }
  await isQuiet(spend(coin, { to: enterprise(own.external()) }));
  await isQuiet(spend(coin, { to: own.address(own.change(3)) }));
});

onEach("foreign-payment-key", async ({ coin, raises, isQuiet }) => {
  const to = base(stranger, own.stake());
  const { net } = await raises(payment(coin, to), ["foreign-payment-key", "danger", "10 ADA", bech32Of(to)]);
  assert.deepEqual(net, { lovelace: -10n * ADA - FEE });
  await isQuiet(payment(coin, base(stranger, strangerKey())));
  await isQuiet(payment(coin, base(nativeScript([0, stranger.hash]), own.stake())));
});

onEach("foreign-collateral-return", async ({ devnet, coin, raises, isQuiet }) => {
  const [ours, theirs] = [fund(devnet, HOME, 5n * ADA), fund(devnet, SHOP, 5n * ADA)];
  const pledging = ({ input }, to) => spend(coin, { fields: { 13: [input], 16: output(to, 4n * ADA) } });
  await raises(pledging(ours, SHOP), ["foreign-collateral-return", "danger", "5 ADA", bech32Of(SHOP)]);
  await isQuiet(pledging(ours, HOME));
  await isQuiet(pledging(theirs, SHOP));
});

onEach("wrong-network", async ({ coin, raises, isQuiet }) => {
  const onMainnet = base(stranger, stranger, 1);
  await raises(payment(coin, onMainnet), ["wrong-network", "danger", "10 ADA", bech32Of(onMainnet)]);
  await raises(spend(coin, { fields: { 15: 1 } }), ["wrong-network", "danger", "mainnet"]);
  const withdrawing = (account) => spend(coin, { fields: { 5: new Map([[fromHex(account), 0]]) } });
  await raises(withdrawing(`e1${stranger.hash.toString("hex")}`), ["wrong-network", "danger", "stake1"]);
  const byronKey = CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.alloc(16, 1), Buffer.alloc(0)).to_public();
  const byron = (magic) => CSL.ByronAddress.icarus_from_key(byronKey, magic).to_address().to_hex();
  await raises(payment(coin, byron(764824073)), ["wrong-network", "danger", "Ae2"]);

  await isQuiet(payment(coin, byron(42)));
  await isQuiet(spend(coin, { fields: { 15: 0 } }));
  await isQuiet(withdrawing(reward(stranger)));
});

onEach("lookalike-address", async ({ wallet, coin, raises, isQuiet }) => {
  const ofOurs = imitation(HOME, 30, 70);
  await raises(payment(coin, ofOurs), ["lookalike-address", "danger", "10 ADA", bech32Of(ofOurs), bech32Of(HOME)]);
  await isQuiet(payment(coin, imitation(HOME, 12, 70)));

  const friend = base(stranger, strangerKey());
  const ofFriend = payment(coin, imitation(friend, 30));
  await isQuiet(ofFriend);
  await wallet.signTx(payment(coin, friend).cbor);
  await raises(ofFriend, ["lookalike-address", "danger", "have paid", bech32Of(friend)]);
  await isQuiet(payment(coin, friend));
  await isQuiet(payment(coin, imitation(friend, 70)));
});

function scriptAddress(script) {
  return base({ credential: [1, fromHex(loupe.scriptHash(script))] }, own.stake());
}
const deploy = (devnet, { type, cbor }) =>
  fund(devnet, SHOP, 20n * ADA, { script: { type: type.replace("P", "p"), cbor } });

onEach(
  "no-datum, for a script that the chain has seen",
  async ({ devnet, coin, raises, isQuiet }) => {
    const [v1, v2, v3] = [1, 2, 3].map((version) => wantsNumber(version, 1, { isSpending: true }));
    await isQuiet(payment(coin, scriptAddress(v2)));
    for (const script of [v1, v2, v3]) deploy(devnet, script);
    for (const to of [v1, v2].map(scriptAddress))
      await raises(payment(coin, to), ["no-datum", "danger", "10 ADA", bech32Of(to)]);
    await isQuiet(payment(coin, scriptAddress(v3)));
    const withDatum = [...output(scriptAddress(v2), 10n * ADA), Buffer.alloc(32)];
    await isQuiet(paying([coin], [withDatum, output(HOME, 90n * ADA - FEE)]));
  },
  INDEXERS,
);

onEach("no-datum, for a script in a reference input", async ({ devnet, coin, raises }) => {
  const script = wantsNumber(2, 1, { isSpending: true });
  const outputs = [output(scriptAddress(script), 10n * ADA), output(HOME, 90n * ADA - FEE)];
  await raises(paying([coin], outputs, { 18: [deploy(devnet, script).input] }), ["no-datum", "danger", "10 ADA"]);
});

onEach("lookalike-token", async ({ devnet, coin, raises, isQuiet }) => {
  const held = unitOf("aa", "HOSKY");
  const named = (...names) => names.map((name) => unitOf("bb", name));
  const [likeAda, likeHeld] = [named("ADA", "\u0410D\u0410", "A\u200bDA", "₳"), named("HOSKY", "H0SKY ")];
  const honest = [held, unitOf("aa", "hosky"), ...named("HUSKY", "ADAM", "")];
  const units = [...likeAda, ...likeHeld, ...honest];
  devnet.fund(HOME, { [held]: 1n });
  const offers = devnet.fund(
    SHOP,
    units.map((unit) => ({ lovelace: 2n * ADA, [unit]: 500n })),
  );
  const buying = (unit) =>
    paying(
      [coin, coinAt(offers, units.indexOf(unit))],
      [output(HOME, 90n * ADA - FEE, { [unit]: 500n }), output(SHOP, 12n * ADA)],
    );

  for (const unit of likeAda) await raises(buying(unit), ["lookalike-token", "caution", "500 of", "ADA, and is not"]);
  for (const unit of likeHeld) await raises(buying(unit), ["lookalike-token", "caution", "500 of", "another policy"]);
  for (const unit of honest) await isQuiet(buying(unit));
});
