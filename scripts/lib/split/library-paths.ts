// Which paths a sort, a map or the allocator takes depends on the data, so no one run takes all of them.
import binaryen from "binaryen";
import { ownFunctions, read } from "./binaryen.ts";

const DEPENDS_ON_DATA = /^<?(alloc::collections|alloc::raw_vec|alloc::boxed|core::slice|core::cmp|dlmalloc)::/;

/**
 * Adds to each group the rest of the library's routines that it uses. The later groups, which not every start has to
 * compile, also get those that their code only could use.
 */
export function withLibraryPaths(whole: Uint8Array, groups: Set<string>[]): Set<string>[] {
  const module = read(whole);
  const bodies = new Map(ownFunctions(module).map(({ name, body }) => [name, body]));
  const widened = groups.map((group, part) => {
    const names = new Set(group);
    // A loop over a set also visits what is added to it.
    for (const name of names) {
      if (part === 0 && !DEPENDS_ON_DATA.test(name)) continue;
      for (const callee of calleesIn(bodies.get(name))) if (DEPENDS_ON_DATA.test(callee)) names.add(callee);
    }
    return names;
  });
  module.dispose();
  return widened;
}

function calleesIn(body: binaryen.ExpressionRef | undefined): string[] {
  const text = body === undefined ? "" : binaryen.emitText(body);
  return Array.from(text.matchAll(/\(call \$(?:"([^"]+)"|([^\s)]+))/g), ([, quoted, plain]) => quoted ?? plain ?? "");
}
