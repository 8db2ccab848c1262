import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/lib/paths.ts";
import { assertPays } from "./paying.js";
import { projectFrom, temporaryFolder } from "./project.js";

/** Enough for a Rust build, though `npm run build` has left these sources' wasm in the cache. */
const INSTALL_TIMEOUT_MS = 20 * 60_000;

const skip = !existsSync(join(root, ".git")) && "this is not a git checkout";

test("installed from a git URL, it signs and submits a payment", { skip }, async (t) => {
  const repository = temporaryFolder();
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const file of execFileSync("git", listing, { cwd: root, encoding: "utf8" }).split("\0"))
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository.path, file));
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"].flatMap((each) => [
    "-c",
    each,
  ]);
  for (const step of [["init"], ["add", "."], [...settings, "commit", "--quiet", "--message", "The working tree"]])
    await repository.run("git", step);

  const project = await projectFrom(`git+${pathToFileURL(repository.path)}`, INSTALL_TIMEOUT_MS);
  await assertPays(t, project);
  assert.deepEqual(
    readdirSync(join(project.path, "node_modules")).filter((name) => !name.startsWith(".")),
    ["loupe-wallet"],
  );
});
