import { HttpError, integerQuery, type Request } from "../http/router.ts";

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new HttpError(404, "The requested component has not been found.");
  return value;
}

/** Where the page starts and ends among all rows. */
export function pageBounds(request: Request): [start: number, end: number] {
  const count = integerQuery(request, "count", 100, 1, 100);
  const number = integerQuery(request, "page", 1, 1);
  return [(number - 1) * count, number * count];
}

export function page<T>(request: Request, rows: T[]): T[] {
  const order = request.query.get("order") ?? "asc";
  if (order !== "asc" && order !== "desc") throw new HttpError(400, "querystring/order must be asc or desc");
  return (order === "asc" ? rows : rows.toReversed()).slice(...pageBounds(request));
}
