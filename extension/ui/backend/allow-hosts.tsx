import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Button, LinkButton } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { useAction, useLoad } from "../hooks.ts";
import { patternOf } from "./hosts.ts";

interface AllowHostsProps {
  urls: (string | undefined)[];
  /** For within a notice, which gives the reason. */
  isBrief?: boolean;
  /** It is the answer to what the user just did, so it must not be out of view. */
  scrollsIntoView?: boolean;
  onAllowed?: () => void;
}

/** Offers to ask the browser for each of these hosts that it has not granted. */
export function AllowHosts({ urls, ...rest }: AllowHostsProps): VNode {
  const patterns = new Set(urls.map((url) => patternOf(url ?? "")));
  return <>{[...patterns].map((each) => each && <AllowHost key={each} pattern={each} {...rest} />)}</>;
}

function AllowHost({
  pattern,
  isBrief,
  scrollsIntoView,
  onAllowed,
}: Omit<AllowHostsProps, "urls"> & { pattern: string }): VNode | null {
  const permission = { origins: [pattern] };
  const isHeld = useLoad(() => chrome.permissions.contains(permission));
  const asking = useAction();
  const offer = useRef<HTMLDivElement>(null);
  useEffect(() => void (scrollsIntoView && offer.current?.scrollIntoView({ block: "nearest" })), [isHeld.value]);

  // Firefox refuses a request that comes after anything was awaited.
  async function request(): Promise<void> {
    const isAllowed = await chrome.permissions.request(permission).catch(() => false);
    if (!isAllowed) throw new Error("The browser did not allow it. Try again, and say yes when it asks.");
    isHeld.reload();
    onAllowed?.();
  }

  if (isHeld.value !== false) return null;
  const Control = isBrief ? LinkButton : Button;
  return (
    <div class="section" ref={offer}>
      <Control busy={asking.busy} onClick={() => asking.run(request)}>
        Allow Loupe to reach {new URL(pattern).hostname}
      </Control>
      {!isBrief && (
        <small>
          Some servers answer only once your browser allows this. If Loupe closes when it asks, open it again.
        </small>
      )}
      <Failure {...asking} />
    </div>
  );
}
