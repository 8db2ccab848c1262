// The peers with no wallet make the COSE message with Emurgo's message-signing library.
import type { DataSignature } from "../../sdk/src/index.ts";
import { own } from "../freeing.ts";
import type { Job } from "../job.ts";
import { address, bytes, cmlKey, cslKey, hex, loupeWallet, meshWallet, publicKey, randomHex, sdkKey } from "../keys.ts";
import { cose, csl } from "../libraries.ts";

const [ours, meshs] = [await loupeWallet(), await meshWallet()];

// The headers and the COSE key do not depend on the payload, so those peers keep them.
const signed = cose.HeaderMap.new();
signed.set_algorithm_id(cose.Label.from_algorithm_id(cose.AlgorithmId.EdDSA));
signed.set_header(
  cose.Label.new_text("address"),
  cose.CBORValue.new_bytes(csl.Address.from_bech32(address).to_bytes()),
);
const headers = cose.Headers.new(cose.ProtectedHeaderMap.new(signed), cose.HeaderMap.new());
const key = hex(cose.EdDSA25519Key.new(bytes(publicKey)).build().to_bytes());

function signWith(payload: string, sign: (data: Uint8Array) => Uint8Array): DataSignature {
  const builder = own(cose.COSESign1Builder.new(headers, bytes(payload), false));
  const signature = sign(own(builder.make_data_to_sign()).to_bytes());
  return { key, signature: hex(own(builder.build(signature)).to_bytes()) };
}

export const job: Job<string, DataSignature> = {
  title: "signData, 64 bytes",
  goal: 2,
  standIns: ["cardano-sdk", "CSL", "CML"],
  callsPerTurn: 10,
  newInput: () => randomHex(64),
  contenders: {
    Loupe: (payload) => ours.signData(address, payload),
    Mesh: (payload) => meshs.signData(address, payload),
    "cardano-sdk": (payload) => signWith(payload, (data) => sdkKey.sign(hex(data)).bytes()),
    CSL: (payload) => signWith(payload, (data) => own(cslKey.sign(data)).to_bytes()),
    CML: (payload) => signWith(payload, (data) => own(cmlKey.sign(data)).to_raw_bytes()),
  },
};
