// Replies recorded from the live services, served on loopback and read through the package or the extension.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { dataPath, skipWithoutData as skip } from "../support/data.js";
import { COVERED, ROUTE_NOT_USED } from "./replies/files.js";
import { load } from "./replies/recorded.js";

test("each recorded reply is listed once: as covered, or as for a route not used", { skip }, () => {
  const files = readdirSync(dataPath("replies"), { recursive: true }).filter((file) => file.endsWith(".json"));
  assert.deepEqual(
    [...COVERED.values(), ROUTE_NOT_USED].flat().sort(),
    files.map((file) => file.replaceAll("\\", "/").replace(/\.json$/, "")).sort(),
  );
});

for (const [check, names] of COVERED) for (const name of names) test(name, { skip }, (t) => check(t, load(name)));
