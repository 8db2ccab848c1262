// Takes the path of the background's wasm, and those to write its main part and its other parts to.
// It needs a process of its own: see chance.ts.
import "./chance.ts";
import { readFileSync, writeFileSync } from "node:fs";
import { instrument } from "./instrument.ts";
import { withLibraryPaths } from "./library-paths.ts";
import { profileStarts } from "./profile.ts";
import { split } from "./split.ts";

const [wholePath = "", mainPath = "", partsPath = ""] = process.argv.slice(2);
const whole = readFileSync(wholePath);
const groups = await profileStarts(instrument(whole));
const { main, parts } = split(whole, withLibraryPaths(whole, groups));
writeFileSync(mainPath, main);
writeFileSync(partsPath, parts);
