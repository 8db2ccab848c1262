// Everything is loaded with require, so that the type check needs neither bench's packages nor dist/.
import { createRequire } from "node:module";
import type * as MessageSigning from "@emurgo/cardano-message-signing-nodejs";
import type * as Csl from "@emurgo/cardano-serialization-lib-nodejs";
import type * as Loupe from "../sdk/src/index.ts";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- these peers' types may not be installed
export type Untyped = any;

const require = createRequire(import.meta.url);

export const loupePath: string = require.resolve("../dist/npm/index.cjs");
export const meshPath: string = require.resolve("@meshsdk/wallet");
const sdkCorePath = createRequire(meshPath).resolve("@cardano-sdk/core");

export const loupe: typeof Loupe = require(loupePath);
export const mesh: Untyped = require(meshPath);
export const sdkCore: Untyped = require(sdkCorePath);
export const sdkCrypto: Untyped = createRequire(sdkCorePath)("@cardano-sdk/crypto");
export const csl: typeof Csl = require("@emurgo/cardano-serialization-lib-nodejs");
export const cml: Untyped = require("@dcspark/cardano-multiplatform-lib-nodejs");
export const cose: typeof MessageSigning = require("@emurgo/cardano-message-signing-nodejs");

await sdkCrypto.ready();
