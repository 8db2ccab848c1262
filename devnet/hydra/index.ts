import { serve, type Server } from "../http/server.ts";
import type { Chain } from "../ledger/chain.ts";
import { HeadControls } from "./controls.ts";
import { stringifyExact } from "./json.ts";
import { HydraNode } from "./node.ts";
import { hydraRoutes, type Answer } from "./routes.ts";
import { DEPOSIT_VALIDATORS, type Settings } from "./settings.ts";
import { Sockets } from "./sockets.ts";

export interface HeadOptions extends Partial<Settings> {
  /** A free one by default. */
  port?: number;
  /** Answers CORS preflights. A real node refuses them, so a page can neither POST `application/json` nor DELETE. */
  cors?: boolean;
}

export interface Head extends HeadControls, Server<Answer> {}

/** Starts a stand-in hydra-node on this chain, with HTTP and WebSockets on one port of 127.0.0.1. */
export async function startHead(chain: Chain, options: HeadOptions = {}): Promise<Head> {
  const { port = 0, cors = false, version = "2.3.0", zeroFees = true } = options;
  const { contestationSeconds = 60, depositSeconds = 3600, timeoutSeconds = 5 } = options;
  if (!Object.hasOwn(DEPOSIT_VALIDATORS, version)) throw new Error(`There is no stand-in for hydra-node ${version}`);
  const node = new HydraNode(chain, { version, zeroFees, contestationSeconds, depositSeconds, timeoutSeconds });
  const sockets = new Sockets(node);
  const server = await serve(port, hydraRoutes(node), {
    preflight: cors ? undefined : { status: 400 },
    stringify: stringifyExact,
    upgrade: (...connection) => sockets.upgrade(...connection),
  }).catch((error) => {
    node.parent.close();
    throw error;
  });

  return Object.assign(new HeadControls(node, sockets), server, {
    close() {
      node.parent.close();
      sockets.refusing = true;
      sockets.dropAll();
      return server.close();
    },
  });
}
