// npm runs this before it packs the root folder, as it does for an install from git.
import { buildPackage } from "./lib/build-all.ts";

await buildPackage();
