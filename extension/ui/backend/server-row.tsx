import type { Service } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Row } from "../components/list.tsx";
import { SERVICE_NAMES } from "./backend-fields.tsx";

interface ServerRowProps {
  title: string;
  /** With no URL, it is the hosted service. */
  server: { service: Service; url?: string; hasToken: boolean; submitUrl?: string };
  end?: ComponentChildren;
}

export function ServerRow({ title, server: { service, url, hasToken, submitUrl }, end }: ServerRowProps): VNode {
  const where = (
    <>
      {url ? <code>{url}</code> : "The public service"}
      {submitUrl && (
        <>
          <br />
          Transactions go to <code>{submitUrl}</code>
        </>
      )}
    </>
  );
  const name = `${title}: ${SERVICE_NAMES[service]}${hasToken ? ", with your key" : ""}`;
  return <Row icon="network" title={name} subtitle={where} end={end} />;
}
