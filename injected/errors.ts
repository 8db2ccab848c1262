/** CIP-30's APIError. A plain object, because dApps copy and stringify it. */
export interface ApiError {
  code: number;
  info: string;
}

export const invalidRequest = (info: string): ApiError => ({ code: -1, info });

export const walletUnreachable = (): ApiError => ({
  code: -2,
  info: "Loupe is not answering. If it was updated or turned off, reload this page.",
});
