// Every way in which one reply can be malformed, and a network that serves such replies.
import { routeOf } from "./setting.js";

const isObject = (value) => typeof value === "object" && value !== null;
const EACH = "[]";
/** A head lists outputs by their references, and tokens by their policies and names. To drop one is to lie. */
const isData = (key) => /^[0-9a-f]{8,}(#\d+)?$/.test(key);

/** The path to each field, at any depth. One path stands for the same field of every row. */
function pathsIn(value, path = []) {
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    if (Array.isArray(value) || isData(key)) return pathsIn(inner, [...path, EACH]);
    // A cost model has hundreds of named entries, and is spoilt as a whole.
    return [[...path, key], ...(/^PlutusV/.test(key) ? [] : pathsIn(inner, [...path, key]))];
  });
}

function change(value, [step, ...rest], alter) {
  if (!isObject(value)) return;
  if (step === EACH) Object.values(value).forEach((inner) => change(inner, rest, alter));
  else if (rest.length > 0) change(value[step], rest, alter);
  else if (step in value) value[step] = alter(value[step]);
}

const TO_FIELD = {
  dropped: () => undefined,
  nulled: () => null,
  retyped: (value) => (value === null || typeof value === "string" ? true : "?"),
};

const TO_REPLY = {
  "cut short": (text) => ({ text: text.slice(0, -1) }),
  empty: () => ({ text: "" }),
  null: () => ({ text: "null" }),
  "an HTML page": () => ({ text: "<!doctype html><title>Sign in to this network</title>" }),
  "of another shape": (text) => ({ text: text.startsWith("[") ? '{"rows":[]}' : "[7]" }),
  "a gateway's bare 404": () => ({ status: 404, text: "" }),
  "a gateway's 404 in JSON": () => ({ status: 404, text: '{"message":"no Route matched"}' }),
};

/** For the replies that one route gave: the `field` if there is one, `how` it is spoilt, and the `spoil` that does so. */
export function waysToSpoil(texts) {
  const paths = new Map(texts.flatMap((text) => pathsIn(JSON.parse(text))).map((path) => [path.join("."), path]));
  const ofFields = [...paths].flatMap(([field, path]) =>
    Object.entries(TO_FIELD).map(([how, alter]) => ({
      field: field.replaceAll(`${EACH}.`, ""),
      how,
      spoil(text) {
        const json = JSON.parse(text);
        change(json, path, alter);
        return { text: JSON.stringify(json) };
      },
    })),
  );
  return [...Object.entries(TO_REPLY).map(([how, spoil]) => ({ how, spoil })), ...ofFields];
}

/** Answers `fetch` from memory after the first time, since thousands of readings of a still chain are made. */
export class Recording {
  /** By route, the successful replies since it was last cleared. */
  heard = new Map();
  /** The `route` to spoil, and its `spoil`. */
  fault;
  #replies = new Map();

  constructor(t, server) {
    const realFetch = globalThis.fetch;
    t.after(() => void (globalThis.fetch = realFetch));
    globalThis.fetch = async (url, options) => {
      const key = `${url} ${Buffer.from(options.body ?? [])}`;
      if (!this.#replies.has(key)) {
        const response = await realFetch(url, options);
        this.#replies.set(key, { status: response.status, text: await response.text() });
      }
      const real = this.#replies.get(key);
      const { status, text } = url.startsWith(server.url) && real.status === 200 ? this.#pass(url, real) : real;
      return new Response(text, { status });
    };
  }

  #pass(url, reply) {
    const route = routeOf(new URL(url).pathname);
    this.heard.set(route, (this.heard.get(route) ?? new Set()).add(reply.text));
    return route === this.fault?.route ? { ...reply, ...this.fault.spoil(reply.text) } : reply;
  }
}
