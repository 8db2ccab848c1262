export interface Field {
  name: string;
  label: string;
  initial?: string;
  hint?: string;
}

/** A field's text, by its name. */
export type Read = (name: string) => string;

export interface Result {
  shown: unknown;
  /** What the wallet returned, where `shown` is a decoding of it. */
  raw?: unknown;
}

/** A button, its arguments and what it does. */
export interface Action {
  id: string;
  title: string;
  about: string;
  fields?: Field[];
  run(read: Read): Promise<Result>;
}

export async function decoded<T>(result: Promise<T>, decode?: (raw: T) => unknown): Promise<Result> {
  const raw = await result;
  return decode && raw !== null ? { shown: decode(raw), raw } : { shown: raw };
}

export const words = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);
