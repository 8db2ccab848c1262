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

export function wholeNumber(value: unknown, what: string): number {
  if (typeof value !== "number" || value !== value >>> 0)
    throw invalid(`The ${what} must be a whole number, from 0 to below 2^32.`);
  return value;
}

export function flag(value: unknown, what: string): boolean {
  if (value != null && typeof value !== "boolean") throw invalid(`The ${what} flag must be true or false.`);
  return value ?? false;
}

export function networkIdOf(value: unknown): number {
  if (value !== 0 && value !== 1)
    throw invalid("networkId must be the number 0, for a test network, or 1, for mainnet.");
  return value;
}

/** For an object that the caller brings. The usual mistake is to pass the promise of one. */
export function requireMethods(value: unknown, what: string, ...methods: string[]): void {
  const missing = methods.find((method) => typeof (value as Record<string, unknown> | null)?.[method] !== "function");
  if (missing)
    throw invalid(`The ${what} has no method ${missing}.${value instanceof Promise ? " Is an await missing?" : ""}`);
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
