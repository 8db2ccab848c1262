import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { bytes, cmlKey, cslKey, loupeSigner, meshSigner, randomHex, sdkKey } from "../keys.ts";

export const job: Job<string, string> = {
  title: "Sign a hash",
  goal: 1.5,
  callsPerTurn: 10,
  newInput: () => randomHex(32),
  contenders: {
    Loupe: (hash) => loupeSigner.sign(hash),
    Mesh: (hash) => meshSigner.sign(hash),
    "cardano-sdk": (hash) => sdkKey.sign(hash).hex(),
    CSL: (hash) => own(cslKey.sign(bytes(hash))).to_hex(),
    CML: (hash) => own(cmlKey.sign(bytes(hash))).to_hex(),
  },
};
