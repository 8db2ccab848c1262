// A new process loads the package, derives the first key of a phrase and signs. Node's own start counts.
// It gets no environment, since a variable such as NODE_EXTRA_CA_CERTS can triple that.
import { spawnSync } from "node:child_process";
import type { Job } from "../job.ts";
import { KEY_PATH, randomHex, WORDS } from "../keys.ts";
import { loupePath, meshPath } from "../libraries.ts";

function signInNewProcess(path: string, rootClass: string, hash: string): string {
  // It ends at the signature. `process.exit` would wait for what V8 is still compiling in the background.
  const program = `require(${JSON.stringify(path)}).${rootClass}.fromMnemonic(${JSON.stringify(WORDS)})
    .then((root) => root.getSigner(${JSON.stringify(KEY_PATH)}))
    .then((signer) => signer.sign("${hash}"))
    .then((signature) => { require("node:fs").writeSync(1, signature); process.kill(process.pid, "SIGKILL"); })`;
  const options = { input: program, encoding: "utf8", env: {} } as const;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=commonjs"], options);
  if (!stdout) throw new Error(`The new process gave no signature: ${stderr}`);
  return stdout;
}

export const job: Job<string, string> = {
  title: "From a cold start to the first signature",
  goal: 5,
  newInput: () => randomHex(32),
  contenders: {
    Loupe: (hash) => signInNewProcess(loupePath, "InMemoryBip32", hash),
    Mesh: (hash) => signInNewProcess(meshPath, "CardanoInMemoryBip32", hash),
  },
};
