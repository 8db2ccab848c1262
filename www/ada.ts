export const parseAda = (text: string): bigint => parseAmount(text, "ADA");

/** Of an asset with six decimals. */
export function parseAmount(text: string, asset: string): bigint {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d{1,6}))?$/.exec(text.trim()) ?? [];
  if (!whole) throw new Error(`"${text}" is not an amount of ${asset}, such as 10 or 2.5.`);
  return BigInt(whole + fraction.padEnd(6, "0"));
}

export function formatAda(lovelace: string): string {
  const digits = lovelace.padStart(7, "0");
  const fraction = digits.slice(-6).replace(/0+$/, "");
  return `${BigInt(digits.slice(0, -6)).toLocaleString("en")}${fraction && `.${fraction}`} ADA`;
}
