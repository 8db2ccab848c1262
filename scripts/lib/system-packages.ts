import { findProgram, outputOf, run, step } from "./shell.ts";

let listsAreFresh = false;

/** Installs the Debian packages that are missing. Only root does; anyone else is given the command. */
export function installSystemPackages(purpose: string, packages: string[]): void {
  const missing = packages.filter(
    (name) => !outputOf("dpkg-query", ["-Wf", "${Status}", name])?.endsWith("ok installed"),
  );
  if (missing.length === 0) return;
  if (!findProgram("apt-get")) throw new Error(`Loupe needs ${purpose}. Install it, then run this command again.`);

  const install = ["install", "-y", "--no-install-recommends", ...missing];
  if (process.getuid?.() !== 0) {
    throw new Error(
      `Loupe needs ${purpose}. Run this, then try again:\n  sudo apt-get update && sudo apt-get ${install.join(" ")}`,
    );
  }
  step(`Installing ${purpose}`);
  if (!listsAreFresh) run("apt-get", ["update"]);
  listsAreFresh = true;
  run("apt-get", install, { env: { DEBIAN_FRONTEND: "noninteractive" } });
}
