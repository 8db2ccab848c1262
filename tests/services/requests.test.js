// The benchmark's table of requests, held to its goals. Counts do not depend on the machine.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CLIENTS, countRequests, ROWS, SIZES } from "../../bench/requests/table.ts";
import { SERVICES } from "../support/headless.js";

for (const size of SIZES)
  for (const service of SERVICES)
    for (const client of Object.keys(CLIENTS))
      test(`${service}, ${size} used addresses, ${client}`, async (t) => {
        for (const [row, { requests, goal }] of Object.entries(await countRequests(client, service, size)))
          if (goal !== undefined)
            await t.test(`${ROWS[row]} takes at most ${goal}`, () =>
              assert.ok(requests.length <= goal, `It took ${requests.length}:\n${requests.join("\n")}`),
            );
      });
