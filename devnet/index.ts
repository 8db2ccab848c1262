import { Controls } from "./controls.ts";
import { seedDemo } from "./demo.ts";
import { serve, type Server } from "./http/server.ts";
import { startHead, type Head, type HeadOptions } from "./hydra/index.ts";
import { Chain } from "./ledger/chain.ts";
import { Clock } from "./ledger/clock.ts";
import { blockfrost, BLOCKFROST_PREFIX } from "./routes/blockfrost.ts";
import { faucet } from "./routes/faucet.ts";
import { Gateway, IPFS_PREFIX } from "./routes/ipfs.ts";
import { koios, KOIOS_PREFIX, type KoiosOptions } from "./routes/koios.ts";

export type { Head, HeadOptions };

export interface DevnetOptions extends KoiosOptions {
  /** A free one by default. */
  port?: number;
  /** What tells this chain from another devnet. 42 by default. */
  networkMagic?: number;
  /** The Unix time of slot 0, in seconds. An hour ago by default. */
  systemStart?: number;
  /** Makes the Blockfrost routes demand this `project_id`. */
  projectId?: string;
  /** The time in Unix milliseconds, for slots, quotas and rate limits. `Date.now` by default. */
  now?: () => number;
  /** Seeds pools, DReps and a proposal, and has the faucet add tokens to its first payment to an address. */
  demo?: boolean;
}

export interface Devnet extends Controls, Server {
  blockfrostUrl: string;
  koiosUrl: string;
  networkMagic: number;
  systemStart: number;
  /** Starts a stand-in hydra-node on this chain. It closes with the devnet. */
  startHead(options?: HeadOptions): Promise<Head>;
}

/** Starts a new chain in memory, served on 127.0.0.1. */
export async function startDevnet(options: DevnetOptions = {}): Promise<Devnet> {
  const { port = 0, networkMagic = 42, systemStart, projectId, now, demo = false } = options;
  const chain = new Chain(new Clock(systemStart, now), networkMagic);
  const gateway = new Gateway();
  const controls = new Controls(chain, gateway);
  const services = {
    blockfrost: blockfrost(chain, projectId),
    koios: koios(chain, options),
    faucet: faucet(demo ? seedDemo(controls) : (address, lovelace) => controls.fund(address, { lovelace }), (txId) =>
      controls.withholdBytes(txId),
    ),
  };

  const server = await serve(port, (request) => {
    chain.keepUpWithClock();
    if (request.path.startsWith(BLOCKFROST_PREFIX)) return services.blockfrost(request);
    if (request.path.startsWith(IPFS_PREFIX)) return gateway.answer(request);
    return request.path.startsWith(KOIOS_PREFIX) ? services.koios(request) : services.faucet(request);
  });

  const heads: Head[] = [];
  return Object.assign(controls, server, {
    blockfrostUrl: server.url + BLOCKFROST_PREFIX,
    koiosUrl: server.url + KOIOS_PREFIX,
    networkMagic,
    systemStart: chain.clock.systemStart,
    async startHead(headOptions?: HeadOptions) {
      const head = await startHead(chain, headOptions);
      heads.push(head);
      return head;
    },
    async close() {
      await Promise.all([...heads, server].map((each) => each.close()));
    },
  });
}
