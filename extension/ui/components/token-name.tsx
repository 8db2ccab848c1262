import type { Amount } from "#background";
import type { VNode } from "preact";

const MARKS: Partial<Record<Amount["standing"], string>> = { unverified: "Unverified", lookalike: "Look-alike" };

export const isMarked = ({ standing }: Amount): boolean => standing in MARKS;

/** A name that nobody vouches for is boxed, so that it cannot pass for ADA or for our words. */
export function TokenName({ of, text = of.label }: { of: Amount; text?: string }): VNode {
  return <bdi class={isMarked(of) ? "token-name unvouched" : "token-name"}>{text}</bdi>;
}

export function Standing({ of, isWhole = false }: { of: Amount; isWhole?: boolean }): VNode | null {
  if (!isMarked(of) && !isWhole) return null;
  return (
    <small class="token-standing">
      {isMarked(of) && <span class={`token-mark ${of.standing}`}>{MARKS[of.standing]}</span>}{" "}
      <code>{isWhole ? of.fingerprint : of.shortFingerprint}</code>
    </small>
  );
}

/** Says so wherever the decimals are unknown, or rest on the word of the token's maker. */
export function Units({ of, always = false }: { of: Amount; always?: boolean }): VNode | null {
  if (of.lacksDecimals) return <small class="units">in smallest units</small>;
  if (!of.hasOwnDecimals && !(always && of.decimals > 0)) return null;
  return (
    <small class="units">
      <span class="private">{of.units}</span> smallest {of.units === "1" ? "unit" : "units"}
    </small>
  );
}
