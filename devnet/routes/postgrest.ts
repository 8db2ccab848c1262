// The query string that Koios takes on every table: filters, `order`, `offset`, `limit` and `select`.
import { HttpError, integerQuery, type Reply, type Request } from "../http/router.ts";

export type Row = Record<string, unknown>;

const MOST_ROWS = 1000;
const RESERVED = ["order", "offset", "limit", "select"];

const FILTERS: Record<string, (comparison: number) => boolean> = {
  eq: (c) => c === 0,
  neq: (c) => c !== 0,
  gt: (c) => c > 0,
  gte: (c) => c >= 0,
  lt: (c) => c < 0,
  lte: (c) => c <= 0,
};

/** A 400 in PostgREST's form, with PostgreSQL's code. */
export class QueryError extends HttpError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(400, message);
  }
}

const isFilter = (name: string): boolean => !name.startsWith("_") && !RESERVED.includes(name);

function checkColumns({ query }: Request, columns: string[]): void {
  const listed = ["order", "select"].flatMap((name) => query.get(name)?.split(",") ?? []);
  for (const name of [...[...query.keys()].filter(isFilter), ...listed.map((term) => term.replace(/\..*/, ""))])
    if (!columns.includes(name)) throw new QueryError("42703", `column record.${name} does not exist`);
}

function compare(left: unknown, right: unknown): number {
  if (typeof left === "number") return left - Number(right);
  return Number(String(left) > String(right)) - Number(String(left) < String(right));
}

function filter(rows: Row[], [column, condition]: [string, string]): Row[] {
  if (!isFilter(column)) return rows;
  const [operator = "", ...value] = condition.split(".");
  const wanted = value.join(".");
  if (operator === "is") return rows.filter((row) => String(row[column]) === wanted);
  if (operator === "in") {
    const members = wanted.replace(/^\(|\)$/g, "").split(",");
    return rows.filter((row) => row[column] !== null && members.includes(String(row[column])));
  }
  const holds = FILTERS[operator];
  if (!holds) throw new HttpError(400, `The devnet has no filter ${operator}`);
  return rows.filter((row) => row[column] !== null && holds(compare(row[column], wanted)));
}

/** As in PostgreSQL, null is the greatest value unless the term places it. */
function sort(rows: Row[], term: string): Row[] {
  const [column = "", ...options] = term.split(".");
  const sign = options.includes("desc") ? -1 : 1;
  const nulls = rows.filter((row) => row[column] === null);
  const rest = rows.filter((row) => row[column] !== null).sort((a, b) => compare(a[column], b[column]) * sign);
  const nullsFirst = options.includes("nullsfirst") || (sign < 0 && !options.includes("nullslast"));
  return nullsFirst ? [...nulls, ...rest] : [...rest, ...nulls];
}

export function tableReply(request: Request, table: Row[], known: string[]): Reply {
  checkColumns(request, known);
  const { query } = request;
  const offset = integerQuery(request, "offset", 0, 0);
  // A greater limit is cut without a word.
  const limit = Math.min(integerQuery(request, "limit", MOST_ROWS, 0), MOST_ROWS);
  const filtered = [...query].reduce(filter, table);
  const rows = (query.get("order")?.split(",") ?? []).reduceRight(sort, filtered).slice(offset, offset + limit);
  const columns = query.get("select")?.split(",");
  return {
    status: 200,
    body: columns ? rows.map((row) => Object.fromEntries(columns.map((name) => [name, row[name]]))) : rows,
    headers: { "content-range": rows.length > 0 ? `${offset}-${offset + rows.length - 1}/*` : "*/*" },
  };
}
