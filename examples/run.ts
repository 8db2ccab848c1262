// Runs one example against a new devnet.
import { startDevnet } from "../devnet/index.ts";
import { Sandbox } from "./lib/sandbox.ts";

const EXAMPLES = ["nft", "multisig", "escrow", "withdraw-zero", "linked-list"];

const name = process.argv[2] ?? "";
if (!EXAMPLES.includes(name)) {
  console.error(`Name one of the examples: ${EXAMPLES.join(", ")}.`);
  process.exit(1);
}

const { default: example } = await import(`./${name}.ts`);
const devnet = await startDevnet();
try {
  await example(new Sandbox(devnet));
} finally {
  await devnet.close();
}
