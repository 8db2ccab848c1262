// A user's project: an empty folder outside the checkout, with the package installed by npm.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { promisify } from "node:util";
import { root } from "../../scripts/lib/paths.ts";

// `npm test` and the test runner pass on settings of their own, which a user's shell does not have.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_TEST|FORCE_COLOR)/.test(name)),
);

/** A folder that lasts until the end of the test, or of the file if it is made outside a test. */
export function temporaryFolder() {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "loupe-project-")));
  after(() => rmSync(path, { recursive: true, force: true }));

  async function run(command, args, { timeout = 120_000, variables } = {}) {
    const shell = process.platform === "win32" && command === "npm";
    try {
      return (await promisify(execFile)(command, args, { cwd: path, env: { ...env, ...variables }, timeout, shell }))
        .stdout;
    } catch (error) {
      throw new Error(`${error.message}${error.stdout}`, { cause: error });
    }
  }

  return {
    path,
    run,
    node: (...args) => run(process.execPath, args),
    write(file, contents) {
      mkdirSync(dirname(join(path, file)), { recursive: true });
      writeFileSync(join(path, file), contents);
    },
  };
}

export async function projectFrom(source, timeout) {
  const project = temporaryFolder();
  project.write("package.json", JSON.stringify({ private: true, type: "module" }));
  await project.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source], { timeout });
  return project;
}

/** `files` lists what the tarball holds. */
export async function projectFromTarball() {
  const shelf = temporaryFolder();
  const [{ filename, files }] = JSON.parse(await shelf.run("npm", ["pack", "--json", join(root, "dist/npm")]));
  return { ...(await projectFrom(join(shelf.path, filename))), files: files.map(({ path }) => path) };
}
