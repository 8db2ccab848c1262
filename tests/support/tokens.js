/** Every token that the wallet's screens list, page after page. */
export async function listedTokens(wallet, query = { kind: "all" }) {
  const first = await wallet.screen("tokens", { query });
  const rest = [];
  for (let page = 1; page < first.pages; page++)
    rest.push(await wallet.screen("tokens", { query: { ...query, page } }));
  return [first, ...rest].flatMap(({ items }) => items);
}
