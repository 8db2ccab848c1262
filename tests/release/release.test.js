import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { describe, test } from "node:test";
import { cache, root } from "../../scripts/lib/paths.ts";
import { splitInto } from "../../scripts/lib/wasm.ts";
import { ARCHIVES, contentsOf, newFolder, pack } from "./packed.js";

const release = pack();
const sumsIn = (folder) => readFileSync(join(folder, "SHA256SUMS"), "utf8");

test("the sums are those of the archives", () => {
  for (const file of Object.values(ARCHIVES)) {
    const sum = createHash("sha256")
      .update(readFileSync(join(release, file)))
      .digest("hex");
    assert.ok(sumsIn(release).includes(`${sum}  ${file}\n`), file);
  }
});

test("bundling again, in another time zone and with another umask, gives the same bytes", () => {
  const umask = process.umask(0o077);
  try {
    assert.equal(sumsIn(pack({ env: { TZ: "Pacific/Kiritimati", LC_ALL: "C" } })), sumsIn(release));
  } finally {
    process.umask(umask);
  }
});

test("splitting the background's wasm again, in another time zone, gives the bytes that ship", () => {
  const [folder, shipped] = [newFolder(), contentsOf(release, "firefox")];
  splitInto(folder, join(root, "build/background/background_whole.wasm"), { TZ: "Pacific/Kiritimati" });
  assert.ok(readFileSync(join(folder, "background_bg.wasm"), "latin1") === shipped["background.wasm"]);
  assert.ok(readFileSync(join(folder, "background_parts.wasm"), "latin1") === shipped["background-parts.wasm"]);
});

const skip = process.env.LOUPE_REBUILD ? false : "LOUPE_REBUILD is not set";
test("a clone in another folder, compiled from nothing, gives the same bytes", { skip }, () => {
  const clone = newFolder();
  execFileSync("git", ["clone", "--quiet", root, clone]);
  const env = { LOUPE_CACHE: newFolder(), CARGO_TARGET_DIR: newFolder() };
  for (const tool of readdirSync(cache).filter((name) => !["wasm", "target"].includes(name)))
    symlinkSync(join(cache, tool), join(env.LOUPE_CACHE, tool));
  assert.equal(sumsIn(pack({ cwd: clone, env })), sumsIn(release));
});

test("web-ext lint finds no error in the Firefox archive, and only the warnings that the docs explain", () => {
  const linter = join(import.meta.dirname, "node_modules/web-ext/bin/web-ext.js");
  const args = [
    linter,
    "lint",
    "--no-config-discovery",
    "--output=json",
    "--source-dir",
    join(release, ARCHIVES.firefox),
  ];
  const { stdout } = spawnSync(process.execPath, args, { encoding: "utf8", env: { NO_UPDATE_NOTIFIER: "1" } });
  const { errors, warnings, metadata } = JSON.parse(stdout);
  assert.equal(metadata.name, "Loupe");
  assert.deepEqual(errors, []);
  assert.deepEqual(warnings.map(({ code }) => code).sort(), [
    "KEY_FIREFOX_ANDROID_UNSUPPORTED_BY_MIN_VERSION",
    "UNSAFE_VAR_ASSIGNMENT",
  ]);
});

const FONTS = ["cyrillic-ext", "cyrillic", "greek-ext", "greek", "latin-ext", "latin", "vietnamese"].map(
  (script) => `fonts/inter-${script}-wght-normal.woff2`,
);

for (const browser of ["chrome", "firefox"])
  describe(`the ${browser} archive`, () => {
    const files = contentsOf(release, browser);
    const manifest = JSON.parse(files["manifest.json"]);

    test("holds the product and nothing else", () => {
      assert.deepEqual(Object.keys(files), [
        ...["LICENSE", "NOTICE", "THIRD-PARTY-NOTICES.txt", "background-parts.wasm", "background.js"],
        ...["background.wasm", "bridge.js"],
        ...["evaluator.wasm", ...FONTS, "icons/128.png", "icons/16.png", "icons/32.png", "icons/48.png", "injected.js"],
        ...["manifest.json", "panel.html", "popup.html", "prompt.html", "ui.css", "ui.js", "wake.js", "wallet.html"],
      ]);
    });

    test("asks only for storage, alarms, a side panel and the six public backends, and opens nothing to pages", () => {
      const forPanel = browser === "chrome" ? ["sidePanel"] : [];
      assert.deepEqual(manifest.permissions, ["storage", "unlimitedStorage", "alarms", ...forPanel]);
      assert.deepEqual(
        [manifest.side_panel?.default_path, manifest.sidebar_action?.default_panel],
        browser === "chrome" ? ["panel.html", undefined] : [undefined, "panel.html"],
      );
      assert.equal(manifest.host_permissions.length, 6);
      for (const host of manifest.host_permissions)
        assert.match(host, /^https:\/\/[a-z-]+\.(koios\.rest|blockfrost\.io)\/\*$/);
      // A server of the user's own can be anywhere. Each host is asked for by name, after a click.
      assert.deepEqual(manifest.optional_host_permissions, ["https://*/*", "http://*/*"]);
      const openings = ["optional_permissions", "web_accessible_resources", "externally_connectable"];
      assert.deepEqual(
        openings.filter((key) => key in manifest),
        [],
      );
      assert.match(
        manifest.content_security_policy.extension_pages,
        /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/,
      );
    });

    test("its background exports only the browser's three events", () => {
      const wasm = new WebAssembly.Module(Buffer.from(files["background.wasm"], "latin1"));
      const names = WebAssembly.Module.exports(wasm).map(({ name }) => name);
      assert.deepEqual(names.filter((name) => !/^(__|memory$|wasm_bindgen)/.test(name)).sort(), [
        "background_new",
        "background_onAlarm",
        "background_onMessage",
        "background_onWindowClosed",
      ]);
    });

    test("its scripts write to no console", () => {
      for (const [path, text] of Object.entries(files))
        if (path.endsWith(".js"))
          assert.equal(/console\.(log|debug|info|error|trace)/.exec(text)?.[0], undefined, path);
    });
  });

for (const kind of Object.keys(ARCHIVES))
  describe(`what ships in ${ARCHIVES[kind]}`, () => {
    const files = contentsOf(release, kind);

    test("has no test hook, source map or path of this machine", () => {
      const traces = [
        root,
        cache,
        `${homedir()}/.`,
        "LOUPE_",
        "abandon abandon",
        "sourceMappingURL",
        "puppeteer",
        "/faucet",
      ];
      for (const [path, text] of Object.entries(files))
        assert.deepEqual(
          traces.filter((trace) => text.includes(trace)),
          [],
          path,
        );
    });

    test("has the licence, and a notice for each crate that its wasm names", () => {
      assert.match(files.LICENSE, /Apache License\s+Version 2.0/);
      assert.match(files.NOTICE, /THIRD-PARTY-NOTICES/);
      const notices = files["THIRD-PARTY-NOTICES.txt"];
      // A panic's message names its crate, which is evidence apart from what Cargo lists.
      const wasm = Object.entries(files).flatMap(([path, text]) => (path.endsWith(".wasm") ? text : []));
      const named = [...wasm.join().matchAll(/([a-z][a-z0-9_-]+)-(\d+\.\d+\.\d+)\/src\//g)];
      assert.ok(named.length > 10);
      const listed = [...notices.matchAll(/^(\S+) (\d\S*)$/gm)].map(([, name, version]) => `${name}-${version}`);
      const missing = named.filter(([path]) => !listed.some((crate) => path.endsWith(`${crate}/src/`)));
      assert.deepEqual(
        missing.map(([path]) => path).filter((path) => !/hashbrown|dlmalloc|demangle/.test(path)),
        [],
      );
      for (const bundled of kind === "npm" ? ["ws"] : ["preact", "uqr", "lucide", "@fontsource-variable/inter"])
        assert.match(notices, new RegExp(`^${bundled} \\d`, "m"));
    });
  });
