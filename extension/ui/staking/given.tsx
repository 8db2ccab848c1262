// Words that a stranger chose, drawn so that they cannot pass for ours.
import type { VNode } from "preact";
import { Copyable } from "../components/data.tsx";

export function GivenName({ children }: { children: string }): VNode {
  return <bdi class="given-name">{children}</bdi>;
}

export function GivenText({ about, children }: { about: string; children: string | null }): VNode | null {
  if (children === null) return null;
  return (
    <figure class="given-text">
      <figcaption>{about}</figcaption>
      <blockquote dir="auto">{children}</blockquote>
    </figure>
  );
}

/** It is never a link: the user decides whether to go there. */
export function GivenUrl({ about, url }: { about: string; url: string | null }): VNode | null {
  if (url === null) return null;
  return (
    <figure class="given-text">
      <figcaption>{about}</figcaption>
      <Copyable what="this address" text={url} />
    </figure>
  );
}
