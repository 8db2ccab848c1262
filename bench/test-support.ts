import type { Untyped } from "./libraries.ts";

/** One of the tests' modules. They have no types, so the path is kept from the type check. */
export const fromTests = (path: string): Promise<Untyped> => import(new URL(`../tests/${path}`, import.meta.url).href);
