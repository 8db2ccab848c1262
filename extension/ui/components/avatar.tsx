import type { AccountView } from "#background";
import type { VNode } from "preact";

/** FNV-1a. The picture helps to tell one's own accounts apart, and proves nothing: anybody can find a seed to match. */
function scramble(seed: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < seed.length; index++) hash = Math.imul(hash ^ seed.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}

/** A picture that is always the same for one key, address or id. */
export function Avatar({ seed, size = 34 }: { seed: string; size?: number }): VNode {
  const pick = (what: string, choices: number): number => (scramble(what + seed) >>> 8) % choices;
  const hue = pick("hue", 360);
  const otherHue = hue + 70 + pick("other hue", 220);
  const slices = [
    `oklch(0.48 0.11 ${hue}) 0 25%`,
    `oklch(0.72 0.15 ${otherHue}) 0 50%`,
    `oklch(0.66 0.1 ${hue}) 0 75%`,
    `oklch(0.86 0.08 ${otherHue}) 0`,
  ];
  const centre = `${35 + pick("x", 31)}% ${35 + pick("y", 31)}%`;
  const background = `conic-gradient(from ${pick("turn", 360)}deg at ${centre}, ${slices.join()})`;
  return <span class="avatar" style={{ width: `${size}px`, height: `${size}px`, background }} />;
}

export function AccountAvatar({ account, size }: { account: AccountView; size?: number }): VNode {
  return <Avatar seed={account.pictureSeed} size={size} />;
}
