// A node writes quantities as bare numbers, which JSON.parse alone would round.

// The closing quote is optional so that a string that never ends is scanned only once.
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/g;

/** Gives a bigint for each quantity in a `value`, each `int` of a datum, and any other integer beyond 2^53. */
export function parseExactly(text: string): unknown {
  // Each number goes through JSON.parse as its place in this list.
  const literals: string[] = [];
  const numbered = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? token : ` ${literals.push(token) - 1} `,
  );
  const root: Record<string, unknown> = { parsed: JSON.parse(numbered) };

  // A reviver would recurse, and a datum may be nested deeper than the stack.
  const unvisited = [{ holder: root, isValue: false }];
  for (let next; (next = unvisited.pop());) {
    const { holder, isValue } = next;
    for (const [key, item] of Object.entries(holder)) {
      if (typeof item === "number") holder[key] = numberFrom(literals[item] ?? "", isValue || key === "int");
      else if (typeof item === "object" && item !== null)
        unvisited.push({ holder: item as Record<string, unknown>, isValue: isValue || key === "value" });
    }
  }
  return root.parsed;
}

function numberFrom(literal: string, isAlwaysBig: boolean): number | bigint {
  const nearest = Number(literal);
  if (Number.isSafeInteger(nearest)) return isAlwaysBig ? BigInt(nearest) : nearest;
  return /^-?\d+$/.test(literal) ? BigInt(literal) : nearest;
}
