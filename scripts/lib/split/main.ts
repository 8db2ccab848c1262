// Takes the path of the background's wasm, and those to write its main part and its other parts to.
// It needs a process of its own: see chance.ts.
import "./chance.ts";
import { readFileSync, writeFileSync } from "node:fs";
import { instrument } from "./instrument.ts";
import { profileStarts } from "./profile.ts";
import { split } from "./split.ts";

const [wholePath = "", mainPath = "", partsPath = ""] = process.argv.slice(2);
const whole = readFileSync(wholePath);
const { main, parts } = split(whole, await profileStarts(instrument(whole)));
writeFileSync(mainPath, main);
writeFileSync(partsPath, parts);
