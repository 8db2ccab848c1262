// The reasons for a vote. The user publishes them, and the vote carries their address and hash.
import type { RationaleEntry } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Failure } from "../components/feedback.tsx";
import { FileField, Select, TextField } from "../components/fields.tsx";
import { download } from "../download.ts";
import { useAction } from "../hooks.ts";

const SOURCES = [
  { id: "none", name: "None" },
  { id: "words", name: "Write one here" },
  { id: "file", name: "A file that I have published" },
] as const;

/** One byte more than the background takes, so that it can say so without a huge file being read. */
const MOST_READ_BYTES = 2 ** 20 + 1;

export interface RationaleDraft {
  source: (typeof SOURCES)[number]["id"];
  words: string;
  /** The words as they were when their file was last saved. */
  savedWords?: string;
  file?: File;
  url: string;
}

export const NO_RATIONALE: RationaleDraft = { source: "none", words: "", url: "" };

/** Words that changed since they were saved would not have the published file's hash. */
export function isComplete({ source, words, savedWords, file }: RationaleDraft): boolean {
  return source === "none" || (source === "words" ? words === savedWords : file !== undefined);
}

export async function entryOf({ source, words, file, url }: RationaleDraft): Promise<RationaleEntry | undefined> {
  if (source === "none") return undefined;
  const published = source === "file" && file ? file : new Blob([await ask({ type: "writeRationale", words })]);
  const bytes = new Uint8Array(await published.slice(0, MOST_READ_BYTES).arrayBuffer());
  return { url, file: Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("") };
}

interface RationaleProps {
  draft: RationaleDraft;
  onChange: (change: Partial<RationaleDraft>) => void;
}

export function RationaleFields({ draft, onChange }: RationaleProps): VNode {
  return (
    <>
      <Select
        label="Rationale"
        hint="Optional: your reasons, for anyone to read."
        options={SOURCES}
        value={draft.source}
        onChange={(source) => onChange({ source, file: undefined })}
      />
      {draft.source === "words" && <Words draft={draft} onChange={onChange} />}
      {draft.source === "file" && (
        <FileField
          label="The published file"
          name="rationale"
          hint="An exact copy. It stays on this device: only its hash goes into the vote."
          accept=".json,.jsonld,.txt,.md"
          onChange={(file) => onChange({ file })}
        />
      )}
      {draft.source !== "none" && (
        <TextField
          label="Where it is published"
          name="url"
          inputMode="url"
          placeholder="https://… or ipfs://…"
          hint="Loupe does not visit this address, so check that it gives the file unchanged."
          value={draft.url}
          onChange={(url) => onChange({ url })}
        />
      )}
    </>
  );
}

function Words({ draft: { words, savedWords }, onChange }: RationaleProps): VNode {
  const saving = useAction();
  async function save(): Promise<void> {
    download("rationale.jsonld", "application/ld+json", await ask({ type: "writeRationale", words }));
    onChange({ savedWords: words });
  }
  return (
    <>
      <TextField
        label="Your reasons"
        name="rationale"
        kind="lines"
        value={words}
        onChange={(words) => onChange({ words })}
      />
      <Button busy={saving.busy} onClick={() => void saving.run(save)}>
        Save the file
      </Button>
      <Failure {...saving} />
      <small role="status">
        {words === savedWords
          ? "Saved. Publish that file, unchanged, on your own site or on IPFS."
          : "Save these words as a file, and publish it, before you vote."}
      </small>
    </>
  );
}
