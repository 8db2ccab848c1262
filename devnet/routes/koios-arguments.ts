import { HttpError, jsonBody, type Request } from "../http/router.ts";
import type { Row } from "./postgrest.ts";

/** Without the argument no database function fits, which Koios reports as a 404. */
export function listArgument(request: Request, name: string): Set<string> {
  const list = jsonBody(request)[name];
  if (!Array.isArray(list)) throw new HttpError(404, `Could not find a function that lacks the list ${name}`);
  return new Set(list.map(String));
}

/** One row for each name in the list that `records` knows. */
export function lookUp<T>(
  request: Request,
  name: string,
  records: Map<string, T>,
  row: (record: T, key: string) => Row,
): Row[] {
  return [...listArgument(request, name)].flatMap((key) => {
    const record = records.get(key);
    return record ? [row(record, key)] : [];
  });
}
