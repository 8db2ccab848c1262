import type {
  AccountAtStake,
  AccountBalances,
  ActivityPage,
  BalanceChart,
  BatchReview,
  DRepView,
  ExportStep,
  Governance,
  HeadView,
  Home,
  NetworkCheck,
  OutputsPage,
  PayeeView,
  PhraseDraft,
  PoolView,
  PriceView,
  Progress,
  PromptView,
  PublicKeyView,
  Quote,
  ReadBack,
  Receive,
  Recovery,
  Restored,
  RewardChart,
  ScreenRequest,
  SearchStep,
  ShownPhrase,
  Spendable,
  StakeHeldView,
  Staking,
  Status,
  TokenPage,
  TokenProfile,
  TokenView,
  Trouble,
  TxDetails,
} from "#background";

/** The requests that answer with something other than the wallet's status. */
interface Results {
  newPhrase: string[];
  checkPhrase: null;
  checkPassword: null;
  passwordWeakness: string | null;
  wordList: string[];
  phraseDraft: PhraseDraft | null;
  keepPhraseDraft: null;
  wipePhraseDraft: null;
  recoveryByPhrase: Recovery;
  recoveryByBackup: Recovery;
  userActive: null;
  checkWalletName: string;
  accountsAtStake: AccountAtStake[];
  showPhrase: ShownPhrase;
  backup: string;
  restoreBackup: Restored;
  countSetAside: number;
  openSetAside: Restored;
  testNetwork: string;
  checkNetwork: NetworkCheck;
  publicKey: PublicKeyView;
  home: Home;
  head: HeadView;
  parentHome: Home;
  cachedHome: Home | null;
  firstLook: Home | null;
  progress: Progress | null;
  spendable: Spendable | null;
  accountBalances: AccountBalances;
  price: PriceView | null;
  currencies: string[];
  tokens: TokenPage;
  token: TokenProfile | null;
  heldTokens: TokenView[];
  describeTokens: TokenView[];
  receive: Receive;
  cachedReceive: Receive;
  activity: ActivityPage;
  cachedActivity: ActivityPage;
  searchActivity: SearchStep;
  exportActivity: ExportStep;
  balanceHistory: BalanceChart;
  staking: Staking;
  rewards: RewardChart | null;
  pools: PoolView[] | null;
  describePools: PoolView[];
  poolReturn: string | null;
  dreps: DRepView[] | null;
  describeDrep: DRepView | null;
  writeRationale: string;
  governance: Governance;
  readPastPayees: boolean;
  readPayee: PayeeView;
  readAmount: ReadBack;
  stakeHeld: StakeHeldView;
  outputs: OutputsPage;
  quote: Quote;
  prepare: string;
  prompt: PromptView;
  preview: BatchReview;
  review: BatchReview;
  nameInReview: BatchReview | null;
  details: TxDetails;
  answer: string[];
}

type ResultOf<Type> = Type extends keyof Results ? Results[Type] : Status;
type Reply<Result> = { ok: Result } | { error: Reason };

interface Reason {
  /** What happened and what to do, in the user's words. */
  message: string;
  /** The cause, in a developer's words. */
  detail?: string;
  /** The name of the field at fault. */
  field?: string;
  trouble?: Trouble;
}

/** The background's no, with a message that is fit to show. */
export class Refusal extends Error {
  readonly detail?: string;
  readonly field?: string;
  readonly trouble?: Trouble;

  constructor(
    { message, detail, field, trouble }: Reason,
    /** An attempt went unanswered, so what was asked may have been done all the same. */
    readonly wasInterrupted: boolean,
  ) {
    super(message);
    this.detail = detail;
    this.field = field;
    this.trouble = trouble;
  }
}

/** Asking these twice does no more than asking once, so they are sent again if the background is stopped. */
const REPEATABLE: ScreenRequest["type"][] = [
  "status",
  "lock",
  "unlock",
  "userActive",
  "wordList",
  "phraseDraft",
  "keepPhraseDraft",
  "wipePhraseDraft",
  "prompt",
  "preview",
  "review",
  "details",
  "answer",
  "home",
  "cachedHome",
  "tokens",
  "token",
  "heldTokens",
  "activity",
  "cachedActivity",
  "searchActivity",
  "exportActivity",
  "balanceHistory",
  "receive",
  "cachedReceive",
  "searchFurther",
  "readPastPayees",
];
const REPEATS = 3;

/** Asks the background. It throws a `Refusal`. */
export async function ask<Request extends ScreenRequest>(request: Request): Promise<ResultOf<Request["type"]>> {
  const send = (): Promise<Reply<ResultOf<Request["type"]>> | undefined> =>
    chrome.runtime.sendMessage({ from: "screen", request }).catch(() => undefined);
  let reply = await send();
  const wasInterrupted = !reply;
  for (let repeat = 0; !reply && repeat < REPEATS && REPEATABLE.includes(request.type); repeat++) reply = await send();
  if (!reply) throw new Refusal({ message: "The browser interrupted Loupe. Try again." }, true);
  if ("error" in reply) throw new Refusal(reply.error, wasInterrupted);
  return reply.ok;
}
