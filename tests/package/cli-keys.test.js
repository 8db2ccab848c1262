// cardano-cli's key files, as people save and pass them.
import assert from "node:assert/strict";
import { test } from "node:test";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { base, enterprise, own, strangerKey } from "../support/keys.js";
import { assertFails, loupe } from "./built.js";

const key = strangerKey();
const file = {
  type: "PaymentSigningKeyShelley_ed25519",
  description: "Payment Signing Key",
  cborHex: `5820${key.secret.to_hex()}`,
};
const saved = `${JSON.stringify(file, null, 4)}\n`;
const utf16 = () => Buffer.from(`\ufeff${saved}`, "utf16le");
const open = (paymentSkey, others) => loupe.Wallet.fromCliKeys({ networkId: 0, paymentSkey, ...others });

for (const [form, given] of Object.entries({
  text: saved,
  bytes: Buffer.from(saved),
  "parsed JSON": file,
  "Windows text with a byte-order mark": `\ufeff${saved.replaceAll("\n", "\r\n")}`,
  "UTF-16 bytes": utf16(),
  "big-endian UTF-16 bytes": utf16().swap16(),
  "bytes with a description in a legacy code page": Buffer.from(saved.replace("Payment Signing", "Clé"), "latin1"),
  "its cborHex, in capitals and with a line end": `${file.cborHex.toUpperCase()}\r\n`,
})) {
  test(`a key file is read from ${form}`, async () => {
    assert.equal(await (await open(given)).getChangeAddress(), enterprise(key));
  });
}

for (const [form, given, cause] of [
  ["a verification key", { ...file, type: "PaymentVerificationKeyShelley_ed25519" }, /signing key/i],
  ["UTF-16 that was read as UTF-8", utf16().toString(), /UTF-16/],
  ["a path", "keys/payment.skey", /not its path/],
  ["a promise", Promise.resolve(saved), /await/],
  ["a file that is cut short", saved.slice(0, -10), /key file/],
  ["an empty file", "", /key file/],
  ["a key without its CBOR header", key.secret.to_hex(), /5820/],
  ["nothing", undefined, /key file/],
]) {
  test(`${form} is refused, and the key is not repeated`, async () => {
    const { info } = await assertFails(() => open(given), -1, cause);
    assert.ok(!info.includes(key.secret.to_hex().slice(0, 8)));
  });
}

test("extended stake and DRep keys join the payment key", async () => {
  const extended = ({ secret }, type) => {
    const withChainCode = CSL.Bip32PrivateKey.from_hex(`${secret.to_hex()}${"cc".repeat(32)}`);
    return JSON.stringify({ type, cborHex: `5880${Buffer.from(withChainCode.to_128_xprv()).toString("hex")}` });
  };
  const wallet = await open(saved, {
    stakeSkey: extended(own.stake(), "StakeExtendedSigningKeyShelley_ed25519_bip32"),
    drepSkey: extended(own.drep(), "DRepExtendedSigningKey_ed25519_bip32"),
  });
  assert.equal(await wallet.getChangeAddress(), base(key, own.stake()));
  assert.equal(await wallet.cip95.getPubDRepKey(), own.drep().publicKey);
});
