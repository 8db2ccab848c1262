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
  countSetAside: number;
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

/** Asking these twice does no more than asking once, so they are sent again if the background is stopped. */
const REPEATABLE: ScreenRequest["type"][] = [
  "status",
  "lock",
  "unlock",
  "prompt",
  "preview",
  "review",
  "details",
  "answer",
];
const REPEATS = 3;

/** Asks the background. A refusal is thrown as an Error whose message is fit to show. */
export async function ask<Request extends ScreenRequest>(request: Request): Promise<ResultOf<Request["type"]>> {
  const send = (): Promise<Reply<ResultOf<Request["type"]>> | undefined> =>
    chrome.runtime.sendMessage({ from: "screen", request }).catch(() => undefined);
  let reply = await send();
  for (let repeat = 0; !reply && repeat < REPEATS && REPEATABLE.includes(request.type); repeat++) reply = await send();
  if (!reply) throw new Error("The browser interrupted Loupe. Try again.");
  if ("error" in reply) throw new Error(reply.error.message);
  return reply.ok;
}
