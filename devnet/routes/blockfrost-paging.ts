import { HttpError, integerQuery, type Request } from "../http/router.ts";

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new HttpError(404, "The requested component has not been found.");
  return value;
}

export function page<T>(request: Request, rows: T[]): T[] {
  const count = integerQuery(request, "count", 100, 1, 100);
  const number = integerQuery(request, "page", 1, 1);
  const order = request.query.get("order") ?? "asc";
  if (order !== "asc" && order !== "desc") throw new HttpError(400, "querystring/order must be asc or desc");
  return (order === "asc" ? rows : rows.toReversed()).slice((number - 1) * count, number * count);
}
