import { Network, type Conditions } from "./conditions/index.ts";
import { Limits, type Service } from "./conditions/limits.ts";
import { Controls } from "./controls.ts";
import { seedDemo } from "./demo.ts";
import { serve, type Manners, type Server } from "./http/server.ts";
import { startHead, type Head, type HeadOptions } from "./hydra/index.ts";
import { Chain } from "./ledger/chain.ts";
import { Clock } from "./ledger/clock.ts";
import { faucet } from "./routes/faucet.ts";
import { Gateway, IPFS_PREFIX } from "./routes/ipfs.ts";
import { KOIOS_PREFIX } from "./routes/koios.ts";
import { blockfrostPrefix, chainServices, type ServiceOptions } from "./routes/services.ts";
import { SUBMIT_PATH, submitApi } from "./routes/submit-api.ts";
import { YACI_PREFIX } from "./routes/yaci-shared.ts";

export { KIND, UNKIND } from "./conditions/index.ts";
export type { Conditions, Head, HeadOptions };

export interface DevnetOptions extends ServiceOptions, Pick<Manners, "logRequests" | "wait"> {
  /** A free one by default. */
  port?: number;
  /** What tells this chain from another devnet. 42 by default. */
  networkMagic?: number;
  /** The Unix time of slot 0, in seconds. An hour ago by default. */
  systemStart?: number;
  /** All off by default. */
  conditions?: Conditions;
  /** The time in Unix milliseconds, for slots, quotas and rate limits. `Date.now` by default. */
  now?: () => number;
  /** Seeds pools, DReps and a proposal, and has the faucet add tokens to its first payment to an address. */
  demo?: boolean;
}

export interface Devnet extends Controls, Server {
  blockfrostUrl: string;
  koiosUrl: string;
  /** The whole URL of the stand-in for cardano-submit-api. */
  submitUrl: string;
  /** Yaci Store's own API, which answers only with `server: "yaci"`. */
  yaciUrl: string;
  networkMagic: number;
  systemStart: number;
  /** Changes those named, and leaves the rest. */
  setConditions(changes: Conditions): void;
  /** The requests that the service has served since 00:00 UTC, whether or not quotas are on. */
  quotaUsed(service: Service): number;
  /** Starts a stand-in hydra-node on this chain. It closes with the devnet. */
  startHead(options?: HeadOptions): Promise<Head>;
}

/** Starts a new chain in memory, served on 127.0.0.1. */
export async function startDevnet(options: DevnetOptions = {}): Promise<Devnet> {
  const { port = 0, networkMagic = 42, systemStart, now = () => Date.now(), demo = false, logRequests, wait } = options;
  const chain = new Chain(new Clock(systemStart, now), networkMagic);
  const [network, limits, gateway] = [new Network(chain), new Limits(now), new Gateway()];
  network.set(options.conditions ?? {});
  const controls = new Controls(chain, gateway);
  const services = chainServices(network, limits, options);
  const pay = faucet(
    demo ? seedDemo(controls) : (address, lovelace, tokens) => controls.fund(address, { lovelace, ...tokens }),
    (txId) => controls.withholdBytes(txId),
  );

  const server = await serve(
    port,
    (request) => {
      chain.keepUpWithClock();
      if (request.path.startsWith(IPFS_PREFIX)) return gateway.answer(request);
      if (request.path === SUBMIT_PATH) return submitApi(chain, request);
      return services(request) ?? pay(request);
    },
    { logRequests, wait, line: () => network.conditions },
  );

  const heads: Head[] = [];
  return Object.assign(controls, server, {
    blockfrostUrl: server.url + blockfrostPrefix(options),
    koiosUrl: server.url + KOIOS_PREFIX,
    submitUrl: server.url + SUBMIT_PATH,
    yaciUrl: server.url + YACI_PREFIX,
    networkMagic,
    systemStart: chain.clock.systemStart,
    setConditions: (changes: Conditions) => network.set(changes),
    quotaUsed: (service: Service) => limits.used(service),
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
