import { invalidRequest } from "./errors.ts";

export interface Call {
  method: string;
  /** The arguments array, as JSON. */
  args: string;
  /** Which connection the calling API object belongs to. */
  session?: string;
}

/** How a provider reaches its wallet. */
export interface Transport {
  /** Resolves to the method's result, or rejects with the value that the dApp is to catch. */
  call: (call: Call) => Promise<unknown>;
  /** Asks to be told whenever the site's connection may have changed. */
  onChange: (listener: () => void) => void;
}

export function encodeArguments(args: unknown[], fail: (info: string) => unknown = invalidRequest): string {
  // The checks below slow a long transaction down, and these have no need of them.
  if (args.every((each) => each === undefined || typeof each === "string" || typeof each === "boolean"))
    return JSON.stringify(args);
  try {
    return JSON.stringify(args, (_key, value: unknown) => {
      if (typeof value === "bigint") return String(value);
      // JSON would write null for these, which reads as an argument left out.
      if (typeof value === "function" || typeof value === "symbol") throw new Error(`one is a ${typeof value}`);
      if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`one is ${value}`);
      return value;
    });
  } catch (error) {
    throw fail(`The arguments are not plain data: ${error instanceof Error ? error.message : "unreadable"}`);
  }
}
