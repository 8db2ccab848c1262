import type { ComponentChildren, VNode } from "preact";
import { useContext } from "preact/hooks";
import { LinkButton } from "../components/button.tsx";
import { Notice, TechnicalDetail } from "../components/feedback.tsx";
import { isHead } from "../head/networks.ts";
import type { Load, Problem } from "../hooks.ts";
import { Navigation } from "../wallet/navigation.ts";
import { timeAgo } from "../words.ts";
import { AllowHosts } from "./allow-hosts.tsx";
import { urlsOfNetwork } from "./hosts.ts";

interface TroubleProps {
  of: Problem & Partial<Pick<Load<unknown>, "reload" | "busy">>;
  /** What it means for this screen. With it the screen is still of use, so the notice is milder. */
  children?: ComponentChildren;
}

/** Why a request failed, in plain words, with the ways out. */
export function Trouble({ of: { error, detail, trouble, reload, busy }, children }: TroubleProps): VNode | null {
  const ways = useContext(Navigation);
  if (error === undefined) return null;
  const network = ways?.network;
  const plainly = {
    offline: `Loupe cannot reach ${isHead(network) ? "the head's node or the network" : "the network"}.`,
    quota: "The daily quota of the service that Loupe reads from is used up.",
  };
  const headline = trouble === "offline" || trouble === "quota" ? plainly[trouble] : undefined;
  const more = (
    <>
      {trouble === "quota" && (
        <p>
          Wait for it to be renewed within a day
          {ways ? ", or go on now with one of these" : ", or add a token or a second backend in Settings"}.
        </p>
      )}
      <div class="ways-out">
        {reload && (
          <LinkButton busy={busy} onClick={reload}>
            Try again
          </LinkButton>
        )}
        {trouble === "quota" && ways && (
          <>
            <LinkButton onClick={ways.toBackend}>Add a token or key</LinkButton>
            <LinkButton onClick={ways.toSecondBackend}>
              {network?.secondBackend ? "Change the" : "Add a"} second backend
            </LinkButton>
          </>
        )}
        {trouble === "offline" && <AllowHosts urls={urlsOfNetwork(network)} isBrief onAllowed={reload} />}
      </div>
      <TechnicalDetail text={detail ?? (headline && error)} />
    </>
  );
  return (
    <Notice severity={children ? "caution" : "danger"} role="alert" code={trouble} more={more}>
      {headline ?? error} {children}
    </Notice>
  );
}

/** For a screen that goes on showing what was read before. */
export function OutOfDate({ of: load }: { of: Load<{ readAt: string | null }> }): VNode {
  const readAt = load.value?.readAt;
  return <Trouble of={load}>What you see {readAt && `was read ${timeAgo(readAt)}, and `}may be out of date.</Trouble>;
}
