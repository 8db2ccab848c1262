import { verdict } from "../figures.ts";
import type { JobName } from "../job-list.ts";
import { type Service, SERVICE_NAMES } from "./chain.ts";
import { DAYS, simulateDay } from "./day.ts";
import { type Cell, type ClientName, CLIENTS, type Column, countRequests, type Row, ROWS, SIZES } from "./table.ts";

const SHARE_TO_LEAVE = 0.25;
const TITLE_WIDTH = 46;
const CELL_WIDTH = 18;

export async function runRequests(names: JobName<"requests">[]): Promise<void> {
  if (names.includes("request-table")) await printTables();
  if (names.includes("day")) await printDays();
}

async function printTables(): Promise<void> {
  const clients = Object.keys(CLIENTS) as ClientName[];
  for (const size of SIZES)
    for (const service of Object.keys(SERVICE_NAMES) as Service[]) {
      const columns: Column[] = [];
      for (const client of clients) columns.push(await countRequests(client, service, size));
      console.log(`Requests to ${SERVICE_NAMES[service]} with ${size} used addresses, and their goals (request-table)`);
      console.log(line("", clients));
      for (const row of Object.keys(ROWS) as Row[]) {
        const cells = columns.map((column) => column[row]);
        if (cells.some(Boolean)) console.log(line(ROWS[row], cells.map(figure)));
      }
      console.log();
    }
}

const line = (title: string, cells: string[]): string =>
  `  ${title.padEnd(TITLE_WIDTH)}${cells.map((cell) => cell.padEnd(CELL_WIDTH)).join("")}`.trimEnd();

function figure(cell?: Cell): string {
  if (!cell) return "-";
  const { requests, goal } = cell;
  return goal === undefined
    ? `${requests.length}`
    : `${requests.length} of ${goal}: ${verdict(requests.length <= goal)}`;
}

async function printDays(): Promise<void> {
  console.log("A day with Home open, a site that polls every 2 s, full blocks and 20 payments each way (day)");
  for (const day of DAYS) {
    const spent = await simulateDay(day);
    const left = 1 - spent / day.quota;
    const who = `${SERVICE_NAMES[day.service]}${day.token ? " with a token" : ""}, ${day.addresses} used`;
    const goal = `goal at least ${SHARE_TO_LEAVE * 100}%: ${verdict(left >= SHARE_TO_LEAVE)}`;
    console.log(`  ${who}: ${spent} of ${day.quota} requests, ${(left * 100).toFixed(1)}% left, ${goal}`);
  }
  console.log();
}
