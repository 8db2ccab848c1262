import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBrowser } from "./browser.ts";
import { root } from "./paths.ts";
import { installCargoTool, setUpRust } from "./rust.ts";
import { findProgram, run } from "./shell.ts";
import { installSystemPackages } from "./system-packages.ts";

const OFFLINE_CHROME_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

/** Runs the core's tests as wasm, in both browsers. `env` reaches the compiler. */
export function testInBrowsers(env: Record<string, string>): void {
  setUpRust();
  installCargoTool("wasm-pack", "0.15.1");
  const settings = writeDriverSettings();
  if (!findProgram("chromedriver")) installSystemPackages("ChromeDriver", ["chromium-driver"]);
  if (!findProgram("geckodriver")) installCargoTool("geckodriver", "0.37.0");

  for (const [browser, driver] of Object.entries({ chrome: "chromedriver", firefox: "geckodriver" })) {
    const choice = [`--${browser}`, `--${driver}`, findProgram(driver) ?? driver];
    run("wasm-pack", ["test", "--headless", ...choice, "--mode", "no-install", "wallet-core", "--locked"], {
      env: {
        ...env,
        WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings,
        WASM_BINDGEN_TEST_TIMEOUT: "300",
        WASM_BINDGEN_TEST_DRIVER_TIMEOUT: "60",
      },
    });
  }
}

/** Names the browsers' programs, and keeps them on loopback. */
function writeDriverSettings(): string {
  const file = join(root, "build", "webdriver.json");
  const capabilities = {
    "goog:chromeOptions": { binary: ensureBrowser("chrome"), args: OFFLINE_CHROME_FLAGS },
    "moz:firefoxOptions": { binary: ensureBrowser("firefox"), prefs: { "network.dns.forceResolve": "127.0.0.1" } },
  };
  mkdirSync(join(root, "build"), { recursive: true });
  writeFileSync(file, JSON.stringify(capabilities));
  return file;
}
