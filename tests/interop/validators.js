import { Program } from "@helios-lang/compiler";

/** Plutus V3, wrapped once as a CBOR byte string. */
export const ALWAYS_SUCCEEDS = "450101002499";

/** Lets an output go only with the signature of the key hash in its datum. */
export function compileSignedByDatum() {
  const program = new Program(`
    spending signed_by_datum
    import { tx } from ScriptContext
    func main(signer: PubKeyHash, _) -> Bool { tx.is_signed_by(signer) }`);
  return { type: "PlutusV2", script: Buffer.from(program.compile(true).toCbor()).toString("hex") };
}
