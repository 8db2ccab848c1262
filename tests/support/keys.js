// Keys and addresses as cardano-serialization-lib derives them. Addresses are hex.
import { createHash, randomBytes } from "node:crypto";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";

const HARDENED = 2 ** 31;

function keyOf(secret) {
  const publicKey = secret.to_public();
  const hash = Buffer.from(publicKey.hash().to_bytes());
  return { secret, publicKey: publicKey.to_hex(), hash, credential: [0, hash] };
}

export const strangerKey = () => keyOf(CSL.PrivateKey.from_normal_bytes(randomBytes(32)));

const asCsl = ({ credential }) =>
  credential[0] === 0
    ? CSL.Credential.from_keyhash(CSL.Ed25519KeyHash.from_bytes(credential[1]))
    : CSL.Credential.from_scripthash(CSL.ScriptHash.from_bytes(credential[1]));
const hexOf = (address) => address.to_address().to_hex();

// Each part is a key or a script.
export const base = (payment, stake, network = 0) => hexOf(CSL.BaseAddress.new(network, asCsl(payment), asCsl(stake)));
export const enterprise = (payment) => hexOf(CSL.EnterpriseAddress.new(0, asCsl(payment)));
export const reward = (stake) => hexOf(CSL.RewardAddress.new(0, asCsl(stake)));
export const pointer = (payment, place) => hexOf(CSL.PointerAddress.new(0, asCsl(payment), CSL.Pointer.new(...place)));
export const bech32Of = (address) => CSL.Address.from_hex(address).to_bech32();

export function deriveAccount(entropy, passphrase = "", index = 0) {
  const root = CSL.Bip32PrivateKey.from_bip39_entropy(entropy, Buffer.from(passphrase));
  const account = [1852, 1815, index].reduce((parent, step) => parent.derive(HARDENED + step), root);
  const [external, change, stake, drep, committeeCold] = [0, 1, 2, 3, 4].map((role) => {
    const chain = account.derive(role);
    return (position = 0) => keyOf(chain.derive(position).to_raw_key());
  });
  const address = (payment = external()) => base(payment, stake());
  return { publicKey: account.to_public().to_hex(), external, change, stake, drep, committeeCold, address };
}

/** The first account of the headless wallet's phrase. */
export const own = deriveAccount(Buffer.alloc(16));

/** The same choices on every run. */
export function seededRandom(seed) {
  let draws = 0;
  const bytes = (outputLength) => createHash("shake256", { outputLength }).update(`${seed} ${draws++}`).digest();
  return { bytes, below: (limit) => bytes(4).readUInt32BE() % limit };
}
