import { STATUS_CODES, type IncomingHttpHeaders } from "node:http";

export interface Request {
  method: string;
  /** With the service's prefix and without the query, such as `/api/v1/tip`. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status: number;
  /** Sent as JSON. */
  body?: unknown;
  /** Sent as it is, in place of `body`. */
  text?: string | Uint8Array;
  headers?: Record<string, string>;
  /** Loses the reply with its connection, or sends half of the body and then cuts the connection or falls silent. */
  mishap?: "lost" | "cut" | "stalled";
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** By method and path, such as `GET /txs/:hash`. A handler gets the values of the `:` parts, in order. */
export type Routes<Result = unknown> = Record<string, (request: Request, ...parts: string[]) => Result>;

export const errorReply = (status: number, message = STATUS_CODES[status]): Reply => ({
  status,
  body: { status_code: status, error: STATUS_CODES[status], message },
});

export const textReply = (status: number, text: string): Reply => ({
  status,
  text,
  headers: { "content-type": "text/plain" },
});

/** Runs work that fails only on the caller's input, and makes its failure a 400. */
export function orBadRequest<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof HttpError ? error : new HttpError(400, (error as Error).message);
  }
}

export function jsonBody({ body }: Request): Record<string, unknown> {
  const value: unknown = orBadRequest(() => JSON.parse(body.toString()));
  if (typeof value !== "object" || value === null) throw new HttpError(400, "The body must be a JSON object");
  return value as Record<string, unknown>;
}

export function cborBody({ headers, body }: Request): Buffer {
  if (!headers["content-type"]?.startsWith("application/cbor"))
    throw new HttpError(415, "The content type must be application/cbor");
  return body;
}

export function integerQuery(
  { query }: Request,
  name: string,
  fallback: number,
  least: number,
  most = Infinity,
): number {
  const text = query.get(name) ?? String(fallback);
  if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
    throw new HttpError(400, `querystring/${name} must be an integer from ${least} to ${most}`);
  return Number(text);
}

export const without = <Result>(routes: Routes<Result>, unwanted: RegExp): Routes<Result> =>
  Object.fromEntries(Object.entries(routes).filter(([pattern]) => !unwanted.test(pattern)));

export function withStatus200(routes: Routes): Routes<Reply> {
  const replying: Routes<Reply> = {};
  for (const [pattern, handler] of Object.entries(routes))
    replying[pattern] = (...given) => ({ status: 200, body: handler(...given) });
  return replying;
}

const shapes = new Map<string, RegExp>();

function shapeOf(pattern: string): RegExp {
  const shape = shapes.get(pattern) ?? new RegExp(`^${pattern.replace(/:\w+/g, "([^/]+)")}$`);
  shapes.set(pattern, shape);
  return shape;
}

/** Gives the result of the first route that fits, and throws `unknownRoute` if none does. */
export function dispatch<Result>(
  routes: Routes<Result>,
  prefix: string,
  request: Request,
  unknownRoute: HttpError,
): Result {
  // Blaze's Blockfrost client doubles a slash in some paths.
  const wanted = `${request.method} ${request.path.slice(prefix.length).replace(/\/+/g, "/")}`;
  for (const [pattern, handler] of Object.entries(routes)) {
    const match = shapeOf(pattern).exec(wanted);
    if (match) return handler(request, ...match.slice(1));
  }
  throw unknownRoute;
}
