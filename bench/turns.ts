export interface Rounds {
  /** Played first, and not counted. */
  warmUp: number;
  counted: number;
}

/** Gives each contender one turn a round, in a new order each time, and collects what its counted turns gave. */
export async function takeTurns<Contender, Result>(
  contenders: Contender[],
  { warmUp, counted }: Rounds,
  turn: (contender: Contender, round: number) => Promise<Result>,
): Promise<Result[][]> {
  const players = contenders.map((contender) => ({ contender, results: [] as Result[] }));
  for (let round = 0; round < warmUp + counted; round++)
    for (const { contender, results } of shuffled(players)) results.push(await turn(contender, round));
  return players.map(({ results }) => results.slice(warmUp));
}

export function shuffled<Item>(items: Item[]): Item[] {
  const drawn = items.map((item) => ({ item, lot: Math.random() }));
  return drawn.sort((a, b) => a.lot - b.lot).map(({ item }) => item);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}
