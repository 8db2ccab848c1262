import type { DataSignature } from "#core";
import { utf8 } from "#platform";
import { flag, text } from "./boundary.ts";
import { gather, type Signer } from "./signer.ts";

/** Signs with the signers that it is given, and asks no questions. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Mesh has it as a class.
export class CardanoSigner {
  /** Gives a witness set of the new signatures, or the whole transaction with them spliced in. */
  static async signTx(tx: string, signers: readonly Signer[], returnFullTx = false): Promise<string> {
    text(tx, "transaction");
    const whole = flag(returnFullTx, "returnFullTx");
    return (await gather(signers)).signTx(utf8(tx), whole);
  }

  /** Signs `data`, which is hex, in the name of an address or a DRep id (CIP-8). */
  static async signData(data: string, address: string, signer: Signer): Promise<DataSignature> {
    text(data, "payload");
    text(address, "address");
    return (await gather([signer])).signData(data, address);
  }
}
