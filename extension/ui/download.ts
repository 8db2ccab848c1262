/** The browser reads the file after the click has returned, so its URL must last a while. */
const URL_KEPT_MS = 60_000;

/** Saves text as a file, with no need for the downloads permission. */
export function download(name: string, type: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_KEPT_MS);
}
