// The passphrase is what varies. The peers with no word list are handed the phrase's entropy.
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { ENTROPY, hex, KEY_PATH, randomHex, WORDS } from "../keys.ts";
import { cml, csl, loupe, mesh, sdkCrypto, type Untyped } from "../libraries.ts";

async function fromWords(Root: Untyped, passphrase: string): Promise<string> {
  const root = await Root.fromMnemonic(WORDS, passphrase);
  return (await root.getSigner(KEY_PATH)).getPublicKey();
}

function inWasm(library: Untyped, passphrase: string): Untyped {
  const root = own(library.Bip32PrivateKey.from_bip39_entropy(ENTROPY, Buffer.from(passphrase)));
  const key = KEY_PATH.reduce<Untyped>((parent, index) => own(parent.derive(index)), root);
  return own(own(key.to_raw_key()).to_public());
}

export const job: Job<string, string> = {
  title: "Phrase to first key",
  goal: 0.9,
  newInput: () => randomHex(8),
  contenders: {
    Loupe: (passphrase) => fromWords(loupe.InMemoryBip32, passphrase),
    Mesh: (passphrase) => fromWords(mesh.CardanoInMemoryBip32, passphrase),
    "cardano-sdk": (passphrase) =>
      sdkCrypto.Bip32PrivateKey.fromBip39Entropy(ENTROPY, passphrase).derive(KEY_PATH).toRawKey().toPublic().hex(),
    CSL: (passphrase) => inWasm(csl, passphrase).to_hex(),
    CML: (passphrase) => hex(inWasm(cml, passphrase).to_raw_bytes()),
  },
};
