import type { Amount } from "#background";
import type { VNode } from "preact";
import { TokenPicture, usePicture } from "../tokens/picture.tsx";
import { Paged } from "./lazy.tsx";
import { Standing, TokenName, Units } from "./token-name.tsx";

type Sign = "+" | "−" | "";

interface AmountsProps {
  amounts: Amount[];
  sign?: Sign;
  /** "compact" has no pictures. Nor has "detailed", which adds the exact units and the whole fingerprint. */
  form?: "rows" | "compact" | "detailed";
}

export function Amounts({ amounts, sign = "", form = "rows" }: AmountsProps): VNode {
  return (
    <ul class={`amounts amounts-${form}`}>
      <Paged items={amounts} size={100} as="li">
        {(amount) => (
          <li key={amount.unit} class={amount.standing === "ada" ? "ada" : "token"} data-unit={amount.unit}>
            {form === "rows" && <Picture of={amount} />}
            <span class="amount-text">
              <Figure of={amount} sign={sign} />
              {amount.standing !== "ada" && <Remarks of={amount} form={form} />}
            </span>
          </li>
        )}
      </Paged>
    </ul>
  );
}

/** "1,912.4 DEMO". A token's must be followed by its `Standing` and `Units`. */
export function Figure({ of, sign = "" }: { of: Amount; sign?: Sign }): VNode {
  return (
    <span class="figure">
      <span class="quantity private">{sign + of.quantity}</span>{" "}
      {of.standing === "ada" ? <span class="unit">{of.label}</span> : <TokenName of={of} />}
    </span>
  );
}

function Picture({ of }: { of: Amount }): VNode {
  return <TokenPicture of={of} source={usePicture(of.picture)} />;
}

function Remarks({ of, form }: { of: Amount; form: AmountsProps["form"] }): VNode {
  return (
    <>
      {form !== "compact" && of.name !== of.label && (
        <small>
          <TokenName of={of} text={of.name} />
        </small>
      )}
      <Units of={of} always={form === "detailed"} />
      <Standing of={of} isWhole={form === "detailed"} />
    </>
  );
}
