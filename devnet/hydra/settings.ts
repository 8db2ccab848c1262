export interface Settings {
  /** Of hydra-node. 2.3.0 by default. */
  version: "2.3.0" | "1.2.0";
  /** True by default. False gives the head its parent's fees. */
  zeroFees: boolean;
  /** From a close to its deadline. 60 by default. */
  contestationSeconds: number;
  /** A deposit expires after two such periods, and can be recovered after three. 3600 by default. */
  depositSeconds: number;
  /** How long an HTTP request waits for its outcome before it gets a 202. 5 by default. */
  timeoutSeconds: number;
}

/** The hashes of the real validators, from each release's Plutus blueprint. */
export const DEPOSIT_VALIDATORS = {
  "1.2.0": "ae01dade3a9c346d5c93ae3ce339412b90a0b8f83f94ec6baa24e30c",
  "2.3.0": "c78e8c9205721eb3ef4410f3db9c6169fa6db497c24641d29c20529c",
};
export const COMMIT_VALIDATOR = "61458bc2f297fff3cc5df6ac7ab57cefd87763b0b7bd722146a1035c";

/** In hex. */
export const scriptAddress = (hash: string): string => `70${hash}`;

export const isV1 = ({ version }: Settings): boolean => version === "1.2.0";
