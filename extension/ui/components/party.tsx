import type { Party as PartyView } from "#background";
import type { VNode } from "preact";

/** Who is at an address. The address is always whole, since a forged one can match at both ends. */
export function Party({ party: { kind, name, note, address } }: { party: PartyView }): VNode {
  return (
    <div class="party" data-party={kind}>
      {name != null && (
        <strong>
          <bdi>{name}</bdi>
        </strong>
      )}
      <code>{address}</code>
      <small>{note}</small>
    </div>
  );
}
