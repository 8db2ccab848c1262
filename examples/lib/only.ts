/** The one item of a list that must have exactly one. */
export function only<Item>(items: Item[]): Item {
  const [item] = items;
  if (item === undefined || items.length > 1) throw new Error(`Expected one item, and found ${items.length}.`);
  return item;
}
