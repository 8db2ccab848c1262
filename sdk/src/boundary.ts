// Checks on what callers pass, where wasm would misread a value of the wrong type.

/** What the package throws, with CIP-30's codes. */
export interface WalletError extends Error {
  code: number;
  info: string;
}

export function walletError(code: number, info: string): WalletError {
  return Object.assign(new Error(info), { code, info });
}

export const invalid = (info: string): WalletError => walletError(-1, info);

export function text(value: unknown, what: string): string {
  if (typeof value !== "string") throw invalid(`The ${what} must be a string.`);
  return value;
}

export function object<Value extends object>(value: Value, what: string): Value {
  if (typeof value !== "object" || value === null) throw invalid(`The ${what} must be an object.`);
  return value;
}

/** JSON with each bigint as a decimal string. */
export function toJson(value: unknown): string {
  try {
    // Several times faster than with a replacer, and enough where there is no bigint.
    return JSON.stringify(value) ?? "null";
  } catch {
    try {
      return JSON.stringify(value, (_key, each: unknown) => (typeof each === "bigint" ? String(each) : each));
    } catch {
      throw invalid("A value is not plain data: it may contain itself, or be nested too deeply.");
    }
  }
}
