// Warnings about where funds go, as far as they rest on what is gathered. The rules have tests in the core.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { wantsNumber } from "../builder/plutus.js";
import { loupe } from "../package/built.js";
import { base, bech32Of, enterprise, own, pointer, strangerKey } from "../support/keys.js";
import { ADA, FEE, fund, nativeScript, SHOP, spend } from "../support/transactions.js";
import { imitation } from "./imitation.js";
import { HOME, INDEXERS, onEach, output, paying, payment, setUp } from "./reviewing.js";

const stranger = strangerKey();

onEach("foreign-stake-key", async ({ coin, raises, isQuiet }) => {
  const script = nativeScript([0, stranger.hash]);
  for (const to of [base(own.external(), stranger), base(own.change(3), script), pointer(own.external(), [1, 2, 3])]) {
    const { net } = await raises(spend(coin, { to }), ["foreign-stake-key", "danger", "99.6 ADA", bech32Of(to)]);
    assert.deepEqual(net, { lovelace: -FEE });
  }
  await isQuiet(spend(coin, { to: enterprise(own.external()) }));
  await isQuiet(spend(coin, { to: own.address(own.change(3)) }));
});

test("wrong-network: Byron addresses as CSL makes them", async (t) => {
  const { coin, raises, isQuiet } = await setUp(t);
  const byronKey = CSL.Bip32PrivateKey.from_bip39_entropy(Buffer.alloc(16, 1), Buffer.alloc(0)).to_public();
  const byron = (magic) => CSL.ByronAddress.icarus_from_key(byronKey, magic).to_address().to_hex();
  const { warnings } = await raises(payment(coin, byron(764824073)), ["wrong-network", "danger"]);
  assert.match(warnings[0].addresses.join(), /^Ae2\w+$/);
  await isQuiet(payment(coin, byron(42)));
});

onEach("lookalike-address", async ({ wallet, coin, raises, isQuiet }) => {
  const ofOurs = imitation(HOME, 30, 70);
  await raises(payment(coin, ofOurs), ["lookalike-address", "danger", "10 ADA", bech32Of(ofOurs), bech32Of(HOME)]);
  await isQuiet(payment(coin, imitation(HOME, 12, 70)));

  const friend = base(stranger, strangerKey());
  const ofFriend = payment(coin, imitation(friend, 30));
  await isQuiet(ofFriend);
  await wallet.signTx(payment(coin, friend).cbor);
  await raises(ofFriend, ["lookalike-address", "danger", "signed a payment to", bech32Of(friend)]);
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
