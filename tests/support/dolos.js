// The real Dolos, from the test data. It makes its own blocks and judges transactions with its own ledger.
import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chmod, copyFile, mkdir, mkdtemp, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { parseAddress } from "../../devnet/ledger/address.ts";
import { encode, fromHex } from "../../devnet/ledger/cbor.ts";
import { dataPath, skipWithoutData } from "./data.js";

const ARCHIVE = "dolos-linux-x64.xz";
const MAGIC = 42;
const FAUCET_LOVELACE = 1_000_000_000_000_000n;
const FEE = 400_000n;
const PATIENCE_MS = 60_000;

function reasonToSkip() {
  if (skipWithoutData) return skipWithoutData;
  if (process.platform !== "linux" || process.arch !== "x64") return "The test data's Dolos runs on Linux x64 only";
  return existsSync(dataPath("dolos", ARCHIVE)) ? false : "The test data has no Dolos";
}

/** For node:test's `skip`: false when Dolos can run here, else the reason. */
export const skipWithoutDolos = reasonToSkip();

/** Unpacks it once. The last step is a rename, so tests that start together never see half a program. */
async function program() {
  const archive = dataPath("dolos", ARCHIVE);
  const folder = join(tmpdir(), `loupe-dolos-${userInfo().uid}`);
  const path = join(folder, `dolos-${(await stat(archive)).size}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  if ((await stat(folder)).uid !== userInfo().uid) throw new Error(`${folder} belongs to another user`);
  if (existsSync(path)) return path;
  const own = `${path}-${randomBytes(8).toString("hex")}`;
  await copyFile(archive, `${own}.xz`);
  await promisify(execFile)("xz", ["--decompress", `${own}.xz`]);
  await chmod(own, 0o700);
  await rename(own, path);
  return path;
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Slots count from the start, so the chain starts now. */
async function writeSettings(folder, { port, blockSeconds, outputs, systemStart }) {
  const read = (name) => readFile(dataPath("dolos", name), "utf8");
  // Replaced as text, since the files hold numbers that JSON.parse would round.
  const changes = {
    "shelley.json": {
      systemStart: new Date(systemStart * 1000).toISOString().replace(".000", ""),
      networkMagic: MAGIC,
    },
    "byron.json": { startTime: systemStart, protocolMagic: MAGIC },
    "alonzo.json": {},
    "conway.json": {},
  };
  for (const [name, fields] of Object.entries(changes)) {
    let text = await read(name);
    for (const [key, value] of Object.entries(fields))
      text = text.replace(new RegExp(`("${key}"\\s*:\\s*)("[^"]*"|\\d+)`), (_, start) => start + JSON.stringify(value));
    await writeFile(join(folder, name), text);
  }
  const [settings] = (await read("dolos.toml")).split("[[chain.custom_utxos]]");
  const entries = outputs.map(({ txId, address, lovelace }) => {
    const bytes = encode([parseAddress(address).bytes, lovelace]);
    return `[[chain.custom_utxos]]\nref = ["${txId}", 0]\nera = 7\ncbor = [${bytes.join(", ")}]\n`;
  });
  const filled = settings
    .replace(":PORT", `:${port}`)
    .replace(/(block_production_interval = )\d+/, `$1${blockSeconds}`);
  await writeFile(join(folder, "dolos.toml"), [filled, ...entries].join("\n"));
}

/** Pays from the first output, and then from each payment's change. */
function makeFaucet() {
  const key = CSL.PrivateKey.generate_ed25519();
  const address = `60${key.to_public().hash().to_hex()}`;
  const first = { txId: randomBytes(32).toString("hex"), index: 0, address, lovelace: FAUCET_LOVELACE };
  let coin = first;
  async function pay(url, payee, lovelace) {
    const change = coin.lovelace - lovelace - FEE;
    const outputs = [
      [parseAddress(payee).bytes, lovelace],
      [fromHex(address), change],
    ];
    const body = new Map()
      .set(0, [[fromHex(coin.txId), coin.index]])
      .set(1, outputs)
      .set(2, FEE);
    const tx = CSL.FixedTransaction.from_bytes(encode([body, new Map(), true, null]));
    tx.sign_and_add_vkey_signature(key);
    const headers = { "content-type": "application/cbor" };
    const response = await fetch(`${url}/tx/submit`, { method: "POST", headers, body: tx.to_bytes() });
    const text = await response.text();
    if (!response.ok) throw new Error(`Dolos refused the faucet's payment with ${response.status} ${text}`);
    coin = { txId: tx.transaction_hash().to_hex(), index: 1, lovelace: change };
    return coin.txId;
  }
  return { first, pay };
}

/**
 * Starts Dolos on 127.0.0.1, with a block every `blockSeconds`. `firstOutputs` are `{address, lovelace}` at enterprise
 * addresses: outputs whose transaction the server does not hold. They come back with a `txId` and an `index`.
 */
export async function startDolos({ blockSeconds = 1, firstOutputs = [] } = {}) {
  if (!Number.isInteger(blockSeconds) || blockSeconds < 1) throw new Error("blockSeconds is a whole number from 1");
  const given = firstOutputs.map(({ address, lovelace }) => {
    if (parseAddress(address).stakeAddress)
      throw new Error("Dolos stops when a first output with a stake key is spent");
    return { txId: randomBytes(32).toString("hex"), index: 0, address, lovelace: BigInt(lovelace) };
  });
  const [path, faucet] = [await program(), makeFaucet()];
  const [folder, port] = [await mkdtemp(join(tmpdir(), "loupe-dolos-chain-")), await freePort()];
  const [url, systemStart] = [`http://127.0.0.1:${port}`, Math.floor(Date.now() / 1000)];
  await writeSettings(folder, { port, blockSeconds, outputs: [faucet.first, ...given], systemStart });

  const child = spawn(path, ["daemon"], { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  const stop = () => child.kill("SIGKILL");
  process.once("exit", stop);
  let [log, running] = ["", true];
  const note = (text) => (log = (log + text).slice(-4000));
  for (const stream of [child.stdout, child.stderr]) stream.on("data", note);
  const ended = once(child, "close")
    .catch(note)
    .then(() => (running = false));

  async function close() {
    process.off("exit", stop);
    stop();
    await ended;
    await rm(folder, { recursive: true, force: true });
  }

  /** Gives nothing for a 404. */
  async function get(route) {
    const response = await fetch(url + route);
    const text = await response.text();
    if (!response.ok && response.status !== 404) throw new Error(`Dolos answered ${route} with ${response.status}`);
    return response.ok ? JSON.parse(text) : undefined;
  }

  /** Dolos announces nothing, so it is asked until `look` gives something. */
  async function until(what, look) {
    const deadline = performance.now() + PATIENCE_MS + 2000 * blockSeconds;
    while (running && performance.now() < deadline) {
      const result = await look();
      if (result) return result;
      await pause(50);
    }
    throw new Error(`Dolos ${running ? "timed out" : "stopped"} before ${what}:\n${log}`);
  }

  try {
    await until("its first block", () => get("/blocks/latest").catch(() => undefined));
  } catch (error) {
    await close();
    throw error;
  }

  let lastPayment = Promise.resolve();
  return {
    url,
    networkMagic: MAGIC,
    systemStart,
    firstOutputs: given,
    close,

    /** Gives the transaction's id once it is on chain. */
    async fund(address, lovelace) {
      const payment = lastPayment.then(() => faucet.pay(url, address, BigInt(lovelace)));
      lastPayment = payment.catch(() => undefined);
      const txId = await payment;
      await until(`it confirmed ${txId}`, () => get(`/txs/${txId}/cbor`));
      return txId;
    },

    /** Quantities by unit, as the devnet's `balance` gives them. */
    async balance(address) {
      const total = { lovelace: 0n };
      for (let page = 1; ; page++) {
        const rows = (await get(`/addresses/${parseAddress(address).text}/utxos?page=${page}`)) ?? [];
        for (const { unit, quantity } of rows.flatMap(({ amount }) => amount))
          total[unit] = (total[unit] ?? 0n) + BigInt(quantity);
        if (rows.length < 100) return total;
      }
    },

    /** Waits for a block after the present tip, and gives it as `/blocks/latest` does. */
    async nextBlock() {
      const { hash } = await get("/blocks/latest");
      return until("its next block", () => get("/blocks/latest").then((tip) => tip.hash !== hash && tip));
    },
  };
}
