// Mesh cannot derive from a public key. The other peers derive the chain's key and the stake key once.
import { randomBytes } from "node:crypto";
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { bytes } from "../keys.ts";
import { cml, csl, loupe, sdkCore, sdkCrypto, type Untyped } from "../libraries.ts";

const COUNT = 1000;
const each = (address: (index: number) => string): string[] => Array.from({ length: COUNT }, (_, at) => address(at));

function inWasm(library: Untyped, account: Untyped, fromHash: (hash: Untyped) => Untyped): string[] {
  const credential = (key: Untyped): Untyped => own(fromHash(own(own(own(key).to_raw_key()).hash())));
  const stake = credential(own(account.derive(2)).derive(0));
  const chain = own(account.derive(0));
  return each((index) =>
    own(own(library.BaseAddress.new(0, credential(chain.derive(index)), stake)).to_address()).to_bech32(),
  );
}

export const job: Job<string, string[]> = {
  title: "Derive 1,000 addresses from an account key",
  goal: 2,
  newInput: () => sdkCrypto.Bip32PrivateKey.fromBip39Entropy(randomBytes(32), "").toPublic().hex(),
  contenders: {
    Loupe: (key) => loupe.deriveAddresses(key, { networkId: 0, count: COUNT }),
    "cardano-sdk"(key) {
      const { BaseAddress, CredentialType } = sdkCore.Cardano;
      const credential = (child: Untyped): object => ({
        type: CredentialType.KeyHash,
        hash: child.toRawKey().hash().hex(),
      });
      const account = sdkCrypto.Bip32PublicKey.fromHex(key);
      const [chain, stake] = [account.derive([0]), credential(account.derive([2, 0]))];
      return each((index) =>
        BaseAddress.fromCredentials(0, credential(chain.derive([index])), stake)
          .toAddress()
          .toBech32(),
      );
    },
    CSL: (key) => inWasm(csl, own(csl.Bip32PublicKey.from_hex(key)), csl.Credential.from_keyhash),
    CML: (key) => inWasm(cml, own(cml.Bip32PublicKey.from_raw_bytes(bytes(key))), cml.Credential.new_pub_key),
  },
};
