import type {
  ActivityPage,
  BatchReview,
  DRepView,
  Governance,
  HeadView,
  Home,
  PayeeView,
  PoolView,
  PromptView,
  Quote,
  Receive,
  ScreenRequest,
  ShownPhrase,
  Staking,
  Status,
  TokenView,
  TxDetails,
} from "#background";

/** The requests that answer with something other than the wallet's status. */
interface Results {
  newPhrase: string[];
  checkPhrase: null;
  checkPassword: null;
  showPhrase: ShownPhrase;
  backup: string;
  testNetwork: string;
  home: Home;
  head: HeadView;
  parentHome: Home;
  cachedHome: Home | null;
  describeTokens: TokenView[];
  receive: Receive;
  activity: ActivityPage;
  exportActivity: string;
  staking: Staking;
  pools: PoolView[] | null;
  dreps: DRepView[] | null;
  governance: Governance;
  readPayee: PayeeView;
  quote: Quote;
  prepare: string;
  prompt: PromptView;
  preview: BatchReview;
  review: BatchReview;
  details: TxDetails;
  answer: string[];
}

type ResultOf<Type> = Type extends keyof Results ? Results[Type] : Status;
type Reply<Result> = { ok: Result } | { error: { message: string } };

/** Asks the background. A refusal is thrown as an Error whose message is fit to show. */
export async function ask<Request extends ScreenRequest>(request: Request): Promise<ResultOf<Request["type"]>> {
  const reply: Reply<ResultOf<Request["type"]>> | undefined = await chrome.runtime
    .sendMessage({ from: "screen", request })
    .catch(() => undefined);
  if (!reply) throw new Error("The browser interrupted Loupe. Try again.");
  if ("error" in reply) throw new Error(reply.error.message);
  return reply.ok;
}
