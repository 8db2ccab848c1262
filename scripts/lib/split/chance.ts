// Importing this takes all chance out of the process, so that a run calls the same functions on any day and machine.
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";

let draws = 0;
const randomBytes = (length: number): Buffer =>
  crypto.createHash("shake256", { outputLength: length }).update(String(draws++)).digest();

Object.assign(crypto, { randomBytes, randomUUID: () => randomBytes(18).toString("hex") });
syncBuiltinESMExports();
Object.assign(globalThis.crypto, {
  getRandomValues(bytes: Uint8Array): Uint8Array {
    bytes.set(randomBytes(bytes.length));
    return bytes;
  },
});
Date.now = () => Date.UTC(2026, 0, 1, 12);
// The bindings would call into the wasm whenever garbage is collected.
FinalizationRegistry.prototype.register = () => undefined;
