// Sends each request to its service, through that service's limits, and to one of its servers.
import type { Network } from "../conditions/index.ts";
import type { Limits } from "../conditions/limits.ts";
import { without, type Reply, type Request } from "../http/router.ts";
import type { View } from "../ledger/view.ts";
import { blockfrost, BLOCKFROST_PREFIX, blockfrostRoutes } from "./blockfrost.ts";
import { dolos } from "./dolos.ts";
import { bearerToken, koios, KOIOS_PREFIX, type KoiosOptions } from "./koios.ts";
import { yaciBlockfrost, YACI_BLOCKFROST_PREFIX } from "./yaci-blockfrost.ts";
import { YACI_PREFIX, type YaciOptions } from "./yaci-shared.ts";
import { yaci } from "./yaci.ts";

export interface ServiceOptions extends KoiosOptions, YaciOptions {
  /** Makes the Blockfrost routes behave as this server's do. The hosted service's by default. */
  server?: "ryo" | "yaci" | "dolos";
  /** Makes the hosted service's routes demand this `project_id`. */
  projectId?: string;
}

type Handler = (request: Request) => Reply;

export const blockfrostPrefix = ({ server }: ServiceOptions): string =>
  server === "yaci" ? YACI_BLOCKFROST_PREFIX : BLOCKFROST_PREFIX;

function blockfrostFlavour(options: ServiceOptions): (view: View) => Handler {
  switch (options.server) {
    case undefined:
      return (view) => blockfrost(blockfrostRoutes(view), options.projectId);
    case "ryo":
      // It only reads a database.
      return (view) => blockfrost(without(blockfrostRoutes(view), /^POST /));
    case "yaci":
      return (view) => yaciBlockfrost(view, options);
    case "dolos":
      return dolos;
    default:
      throw new Error(`There is no server named ${String(options.server)}`);
  }
}

/** The handler gives nothing for a path that is no service's. */
export function chainServices(
  network: Network,
  limits: Limits,
  options: ServiceOptions,
): (request: Request) => Reply | undefined {
  const balanced = (make: (view: View) => Handler): Handler => {
    const handlers = new Map<View, Handler>();
    return (request) => {
      const view = network.nextServer();
      const handler = handlers.get(view) ?? make(view);
      handlers.set(view, handler);
      return handler(request);
    };
  };
  const atBlockfrost = balanced(blockfrostFlavour(options));
  const atKoios = balanced((view) => koios(view, options));
  const atYaci = balanced((view) => yaci(view, options));
  return (request) => {
    const [{ path }, { conditions }] = [request, network];
    // A server of one's own has no limits.
    if (path.startsWith(blockfrostPrefix(options)))
      return limits.atBlockfrost(options.server ? {} : conditions) ?? atBlockfrost(request);
    if (path.startsWith(KOIOS_PREFIX))
      return limits.atKoios(bearerToken(request) !== undefined, conditions) ?? atKoios(request);
    return options.server === "yaci" && path.startsWith(YACI_PREFIX) ? atYaci(request) : undefined;
  };
}
