import type { Warning as ReviewWarning } from "#background";
import type { VNode } from "preact";
import { Icon } from "../components/icon.tsx";
import { Paged } from "../components/lazy.tsx";

export type Warning = Pick<ReviewWarning, "severity" | "message"> &
  Partial<Pick<ReviewWarning, "title" | "addresses">> & {
    code?: string;
    /** Which transactions of a batch it concerns. */
    where?: string;
  };

interface WarningsProps {
  warnings: Warning[];
  /** The first one's title is the screen's headline. */
  leads?: boolean;
}

/** Each is shown whole, in the order given. */
export function Warnings({ warnings, leads = false }: WarningsProps): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <div class="warnings">
      {warnings.map((warning, index) => (
        <OneWarning key={index} warning={warning} leads={leads && index === 0} />
      ))}
    </div>
  );
}

function OneWarning({ warning, leads }: { warning: Warning; leads: boolean }): VNode {
  const { severity, code, title, message, where, addresses = [] } = warning;
  return (
    <>
      <div class={`notice ${severity}`} data-code={code}>
        <Icon name={severity === "info" ? "info" : "warning"} />
        <div>
          {leads ? <h1>{title ?? "This is dangerous"}</h1> : title && <strong>{title}</strong>}
          <p>{message}</p>
          {where && <small>{where}</small>}
        </div>
      </div>
      {addresses.length > 0 && (
        <div class="warned-addresses">
          <Paged items={addresses} size={4}>
            {({ label, address }, index) => (
              <p key={index}>
                <small>{label}</small>
                <code>{address}</code>
              </p>
            )}
          </Paged>
        </div>
      )}
    </>
  );
}
