import type { BackendView, NetworkChoice, NetworkView, Service } from "#background";
import type { VNode } from "preact";
import { Checkbox, Select, TextField } from "../components/fields.tsx";
import { AllowHosts } from "./allow-hosts.tsx";
import { isHosted } from "./hosts.ts";

export const SERVICE_NAMES: Record<Service, string> = { koios: "Koios", blockfrost: "Blockfrost" };
const SERVICES = (["koios", "blockfrost"] as const).map((id) => ({ id, name: SERVICE_NAMES[id] }));
const TOKEN_NAMES: Record<Service, string> = { koios: "Token", blockfrost: "Project id" };
const PUBLIC_CHAINS = ["mainnet", "preprod", "preview"] as const;
export const DEVNET_URLS: Record<Service, string> = {
  blockfrost: "http://127.0.0.1:8042/api/v0",
  koios: "http://127.0.0.1:8042/api/v1",
};

export const chainOf = ({ id }: NetworkView): NetworkChoice["chain"] =>
  PUBLIC_CHAINS.find((chain) => chain === id) ?? "custom";

/** A saved backend as the form holds it. The background never gives its token back. */
export function choiceOf(network: NetworkView, saved: BackendView): NetworkChoice {
  const { service, url, submitUrl, hasToken } = saved;
  return { chain: chainOf(network), service, url: isHosted(url) ? undefined : url, submitUrl, keepsToken: hasToken };
}

interface BackendFieldsProps {
  choice: NetworkChoice;
  /** The backend that it takes the place of, as `choiceOf` gives it. */
  saved?: NetworkChoice;
  onChange: (choice: NetworkChoice) => void;
}

export function BackendFields({ choice, saved, onChange }: BackendFieldsProps): VNode {
  const { chain, service, url, token, submitUrl } = choice;
  const canKeepToken = saved?.keepsToken && saved.service === service && saved.url === url;
  const keepsToken = Boolean(canKeepToken && choice.keepsToken);
  const tokenIsOptional = url !== undefined || chain === "custom" || service === "koios";
  // The token is dropped, so that one service's key is never sent to another.
  const changeService = (next: Service): void =>
    onChange({ chain, service: next, url: url === DEVNET_URLS[service] ? DEVNET_URLS[next] : url, submitUrl });

  return (
    <>
      <Select name="service" label="Service" options={SERVICES} value={service} onChange={changeService} />
      <TextField
        name="url"
        label={chain === "custom" ? "URL" : "URL of your own server (optional)"}
        inputMode="url"
        optional={chain !== "custom"}
        value={url ?? ""}
        onChange={(typed) => onChange({ ...choice, url: typed || undefined, submitUrl: typed ? submitUrl : undefined })}
      />
      {canKeepToken && (
        <Checkbox
          label={`Keep the saved ${TOKEN_NAMES[service].toLowerCase()}`}
          value={keepsToken}
          onChange={(isKept) => onChange({ ...choice, keepsToken: isKept, token: undefined })}
        />
      )}
      {!keepsToken && (
        <TextField
          name="token"
          kind="password"
          label={`${TOKEN_NAMES[service]}${tokenIsOptional ? " (optional)" : ""}`}
          hint={saved?.keepsToken && !canKeepToken ? "The saved one is not sent to another server." : undefined}
          optional={tokenIsOptional}
          value={token ?? ""}
          onChange={(typed) => onChange({ ...choice, token: typed || undefined, keepsToken: false })}
        />
      )}
      {url !== undefined && (
        <TextField
          name="submitUrl"
          inputMode="url"
          label="Submit URL (optional)"
          hint="Where to send transactions, if your server takes none, as with blockfrost-backend-ryo."
          optional
          value={submitUrl ?? ""}
          onChange={(typed) => onChange({ ...choice, submitUrl: typed || undefined })}
        />
      )}
      {/* No test reaches this one, so the first sign that it needs the permission would be a payment in doubt. */}
      <AllowHosts urls={[submitUrl]} />
      <small>The service sees your addresses, but never your keys.</small>
    </>
  );
}
