import { HttpError, jsonBody, type Request } from "../http/router.ts";
import { QueryError, type Row } from "./postgrest.ts";

/** Without the argument no database function fits, which Koios reports as a 404. */
export function listArgument(request: Request, name: string): Set<string> {
  const list = jsonBody(request)[name];
  if (list === undefined) throw new HttpError(404, `Could not find a function that lacks the list ${name}`);
  if (!Array.isArray(list)) throw new QueryError("22P02", `malformed array literal: ${JSON.stringify(list)}`);
  return new Set(list.map(String));
}

/** One row for each name in the list that `records` knows. */
export function lookUp<T>(
  request: Request,
  name: string,
  records: Pick<Map<string, T>, "get">,
  row: (record: T, key: string) => Row,
): Row[] {
  return [...listArgument(request, name)].flatMap((key) => {
    const record = records.get(key);
    return record ? [row(record, key)] : [];
  });
}
