// Specifications, vectors and real transactions live outside the repository, in the folder that LOUPE_TEST_DATA names.
import { join } from "node:path";

const folder = process.env.LOUPE_TEST_DATA;

/** For node:test's `skip`: false when the data is there, else the reason. */
export const skipWithoutData = folder ? false : "LOUPE_TEST_DATA is not set";

/** The path of a file in the test data. Call it only from a test that has `skip: skipWithoutData`. */
export function dataPath(...parts) {
  if (!folder) throw new Error(skipWithoutData);
  return join(folder, ...parts);
}
