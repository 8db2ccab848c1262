import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const [policy, manifest] = [read("docs/privacy.md"), JSON.parse(read("manifest.json"))];

test("the privacy policy gives a reason for each permission, and names each built-in host", () => {
  for (const permission of manifest.permissions) assert.ok(policy.includes(`- **${permission}**: `), permission);
  for (const pattern of manifest.host_permissions) {
    const domain = new URL(pattern).hostname.split(".").slice(-2).join(".");
    assert.ok(policy.includes(domain), domain);
  }
});

test("the privacy policy uses only the Markdown that its screen draws", () => {
  assert.doesNotMatch(policy, /[`|<_[]|^(###|\d+\. |> )/m);
});
