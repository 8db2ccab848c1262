import type { EpochStart } from "#background";

/** "on 4 Jan 2027", or "in epoch 612" where the chain's epochs cannot be dated. */
export function when({ epoch, timeMs }: EpochStart): string {
  const date = new Date(timeMs ?? NaN);
  if (Number.isNaN(date.getTime())) return `in epoch ${epoch}`;
  return `on ${date.toLocaleDateString(undefined, { dateStyle: "medium" })}`;
}
