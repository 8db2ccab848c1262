// Prints whether ws was loaded before and after connect, the head's status, and the code of a command after disconnect.
import { createRequire } from "node:module";
import { HydraProvider } from "loupe-wallet";

const hasLoadedWs = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.endsWith("ws.cjs"));

async function main() {
  const hydra = new HydraProvider({ httpUrl: process.argv[2] });
  await hydra.fetchStatus();
  const before = hasLoadedWs();
  await hydra.connect();
  await hydra.init();
  const { status } = hydra;
  const unanswered = hydra.fanout().catch(() => {});
  await hydra.disconnect();
  await unanswered;
  console.log(before, hasLoadedWs(), status, await hydra.close().catch(({ code }) => code));
}

await main();
