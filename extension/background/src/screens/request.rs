//! What the wallet's own screens can ask. Unless it says otherwise, a request answers with the new `Status`.

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::everyday::PoolOrder;
use wallet_core::keys::Derivation;
use wallet_core::profile::{Notice, PriceSettings, Target};

use super::intents::Intent;
use super::networks::{BackendChoice, NetworkChoice};
use super::review::WantedNames;
use super::tokens::TokenQuery;
use crate::drafts::{PhraseDraft, PhraseFlow};

#[derive(Deserialize, Tsify)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum ScreenRequest {
    Status,
    /// Gives the words.
    NewPhrase,
    CheckPhrase {
        phrase: String,
    },
    CheckPassword {
        password: String,
    },
    /// Gives a sentence that says why it is easy to guess, or null.
    PasswordWeakness {
        password: String,
    },
    /// Gives every word that a phrase can have.
    WordList,
    /// Gives this tab's `PhraseDraft`, or null. That of a wallet being added is behind the lock.
    PhraseDraft {
        tab: i32,
        flow: PhraseFlow,
    },
    KeepPhraseDraft {
        tab: i32,
        flow: PhraseFlow,
        draft: PhraseDraft,
    },
    WipePhraseDraft {
        tab: i32,
    },
    /// Gives a `Recovery`, and changes nothing.
    RecoveryByPhrase {
        phrase: String,
        passphrase: String,
        derivation: Derivation,
    },
    /// Gives a `Recovery`, and changes nothing.
    RecoveryByBackup {
        text: String,
        password: String,
    },
    /// For a forgotten password. What is stored now is set aside, and the backup's password becomes the wallet's.
    ReplaceWithBackup {
        text: String,
        password: String,
    },
    SetUp {
        phrase: String,
        passphrase: String,
        password: String,
        network: NetworkChoice,
        #[serde(default)]
        derivation: Derivation,
        /// For a forgotten password. What is stored now is set aside, not erased.
        #[serde(default)]
        replace: bool,
        /// The phrase is not new, so its other accounts are searched for.
        #[serde(default)]
        restored: bool,
    },
    Unlock {
        password: String,
    },
    Lock,
    /// The user pressed a key, clicked or scrolled in one of the wallet's own pages. Gives null.
    UserActive,

    /// Gives the name as it would be stored, if a new wallet can have it.
    CheckWalletName {
        name: String,
    },
    AddWallet {
        name: String,
        phrase: String,
        passphrase: String,
        derivation: Derivation,
        /// The phrase is not new, so its other accounts are searched for.
        #[serde(default)]
        restored: bool,
    },
    AddWatchOnly {
        name: String,
        key: String,
    },
    WatchAddress {
        name: String,
        address: String,
    },
    HideAccount {
        id: String,
        hidden: bool,
    },
    /// Gives a `PublicKeyView`.
    PublicKey {
        account: String,
    },
    /// Takes a wallet's id or an account's.
    Rename {
        id: String,
        name: String,
    },
    /// Gives an `AccountAtStake` for each of its accounts, with no call to the backend.
    AccountsAtStake {
        wallet: String,
    },
    RemoveWallet {
        id: String,
        password: String,
    },
    AddAccount {
        #[tsify(optional)]
        number: Option<u64>,
    },
    /// Searches the wallet in view to the end.
    FindAccounts,
    /// Takes the next step of the search that a wallet's status shows.
    SearchFurther {
        wallet: String,
    },
    View {
        account: String,
        network: String,
    },

    ChangePassword {
        current: String,
        next: String,
    },
    /// Gives a `ShownPhrase`.
    ShowPhrase {
        wallet: String,
        password: String,
    },
    /// Gives the file's text. It opens with this password.
    Backup {
        password: String,
    },
    /// With no wallet yet, the backup's password becomes the wallet's. Otherwise it is merged in. Gives `Restored`.
    RestoreBackup {
        text: String,
        password: String,
    },
    /// Gives the number of profiles that were set aside after a forgotten password.
    CountSetAside,
    /// Merges in those that this password opens. Gives `Restored`.
    OpenSetAside {
        password: String,
    },
    /// Takes today's password.
    EraseSetAside {
        password: String,
    },
    /// Takes those of the status's notices that the user has read.
    Acknowledge {
        notices: Vec<Notice>,
    },

    SetLockMinutes {
        minutes: u32,
    },
    SetNetwork {
        network: NetworkChoice,
        /// The first backend until now becomes the second.
        #[serde(default, rename = "keepsFormer")]
        keeps_former: bool,
    },
    /// Takes a network's id or a head's. With no backend, only the name changes.
    EditNetwork {
        id: String,
        name: String,
        #[tsify(optional)]
        backend: Option<BackendChoice>,
    },
    /// Makes the check that saving would make, and gives a `NetworkCheck`.
    CheckNetwork {
        network: NetworkChoice,
    },
    /// With no backend, the second is removed.
    SetSecondBackend {
        network: String,
        #[tsify(optional)]
        backend: Option<BackendChoice>,
    },
    /// Its heads and its sites go with it.
    RemoveNetwork {
        id: String,
    },
    /// Throws away the cache of the account in view.
    ForgetChain,
    /// Gives a sentence that says which chain answered.
    TestNetwork {
        network: NetworkChoice,
    },
    /// `parent` is the id of a network that is not a head.
    AddHead {
        name: String,
        url: String,
        parent: String,
    },
    RemoveHead {
        id: String,
    },
    /// An empty URL turns pictures from outside off.
    SetGateway {
        url: String,
    },
    /// With no settings, the price is turned off.
    SetPrice {
        #[tsify(optional)]
        price: Option<PriceSettings>,
    },
    HideToken {
        unit: String,
        hidden: bool,
    },
    SaveContact {
        name: String,
        address: String,
        /// The address of the contact that is to be changed. Without it, no contact is.
        #[tsify(optional)]
        editing: Option<String>,
    },
    RemoveContact {
        address: String,
    },
    MoveSite {
        origin: String,
        account: String,
        network: String,
    },
    RevokeSite {
        origin: String,
    },

    /// Gives `Home`. `now` is for what the user just did. Without it, the last poll may answer, to spare the quota.
    Home {
        #[serde(default)]
        now: bool,
    },
    /// Gives a partial `Home` in a few requests, for an account that was never read. Null where a whole one is as quick.
    FirstLook,
    /// Gives the `Progress` of the long work on the account in view, or null. It asks no backend.
    Progress,
    /// Gives `Home` as last read, or null, with no call to the backend.
    CachedHome,
    /// Gives `Home` for the same account on the parent of the head in view.
    ParentHome,
    /// Gives a `HeadView` of the head in view.
    Head,
    /// Has the head's node pay an expired deposit back.
    RecoverDeposit {
        id: String,
    },
    /// Gives `Spendable`, or null for an account with no tokens.
    Spendable,
    /// Gives `AccountBalances`. With `fresh` it first reads the accounts out of view that are due, or with `now` all.
    AccountBalances {
        #[serde(default)]
        fresh: bool,
        #[serde(default)]
        now: bool,
    },
    /// Gives a `PriceView` or null. With `fresh` it asks the source, if that is due.
    Price {
        #[serde(default)]
        fresh: bool,
    },
    /// Gives the codes of the currencies that a price can be in.
    Currencies,
    /// Gives a `TokenPage` with no call to the backend.
    Tokens {
        query: TokenQuery,
        #[serde(default, rename = "onParent")]
        on_parent: bool,
    },
    /// Gives a `TokenProfile` with no call to the backend, or null if the account does not hold it.
    Token {
        unit: String,
    },
    /// Gives a `TokenView` for each that the account holds, with no call to the backend.
    HeldTokens {
        units: Vec<String>,
        #[serde(default, rename = "onParent")]
        on_parent: bool,
    },
    /// Looks up at most 50 tokens, and gives a `TokenView` for each that the account holds.
    DescribeTokens {
        units: Vec<String>,
        /// Those held on the parent of the head in view.
        #[serde(default, rename = "onParent")]
        on_parent: bool,
    },
    /// Gives `Receive`.
    Receive,
    /// Gives `Receive` with no call to the backend.
    CachedReceive,
    /// Gives an `ActivityPage`. Pages are counted from 0.
    Activity {
        page: usize,
        #[serde(default)]
        now: bool,
    },
    /// Gives an `ActivityPage` with no call to the backend.
    CachedActivity {
        page: usize,
    },
    /// Takes a failed transaction off the list.
    Dismiss {
        id: String,
    },
    /// Gives a `SearchStep`. `from` is the last step's `next`.
    SearchActivity {
        query: wallet_core::everyday::Query,
        #[tsify(optional)]
        from: Option<String>,
    },
    /// Gives an `ExportStep`. `from` is the last step's `next`.
    ExportActivity {
        #[tsify(optional)]
        from: Option<String>,
    },
    /// Gives a `BalanceChart`.
    BalanceHistory {
        /// With no call to the backend.
        #[serde(default)]
        cached: bool,
    },
    /// Gives `Staking`.
    Staking {
        #[serde(default)]
        now: bool,
    },
    /// Gives a `RewardChart` for the account as last read, or null where the backend has no history of rewards.
    Rewards,
    /// Gives at most 50 `PoolView`s, or null where the backend has no list.
    Pools {
        search: String,
        #[serde(default)]
        order: PoolOrder,
    },
    /// Looks up at most 10 pools, and gives a whole `PoolView` for each that the backend knows.
    DescribePools {
        ids: Vec<String>,
    },
    /// Gives what it has lately paid its delegators, in percent a year, or null.
    PoolReturn {
        id: String,
    },
    /// Gives at most 50 `DRepView`s, or null where the backend has no list.
    Dreps {
        search: String,
    },
    /// Gives a `DRepView`, or null.
    DescribeDrep {
        id: String,
    },
    /// Gives the text of a file to publish with a vote.
    WriteRationale {
        words: String,
    },
    /// Gives `Governance`.
    Governance,
    /// Reads on in the history, for whom the account has paid. Gives whether it is done.
    ReadPastPayees,
    /// Gives a `PayeeView` for an address, a link, a handle or a contact's name.
    ReadPayee {
        text: String,
    },
    /// Gives a `ReadBack`. With no `decimals`, the amount is of ADA.
    ReadAmount {
        text: String,
        #[tsify(optional)]
        decimals: Option<u32>,
    },
    /// Gives a `StakeHeldView`.
    StakeHeld,
    /// Gives an `OutputsPage`. Pages are counted from 0.
    Outputs {
        page: usize,
    },
    /// Builds it, and gives a `Quote`.
    Quote {
        intent: Intent,
    },
    /// Builds it, and gives the id of a prompt that has no window. A yes to that signs it and submits it.
    Prepare {
        intent: Intent,
    },

    /// Gives a `PromptView`.
    Prompt {
        id: String,
    },
    /// Gives a `BatchReview`: a first look at the figures, before the scripts have run.
    Preview {
        id: String,
    },
    /// Gives a `BatchReview`.
    Review {
        id: String,
    },
    /// Looks names up, and gives the `BatchReview` again, or null if it lacked none.
    NameInReview {
        id: String,
        wanted: WantedNames,
    },
    /// Gives `TxDetails`.
    Details {
        id: String,
        index: usize,
    },
    /// Gives the ids of the transactions that it submitted, which only a prepared prompt has.
    Answer {
        id: String,
        approve: bool,
        /// For a request to connect: the account and the network that the screen showed.
        #[tsify(optional)]
        target: Option<Target>,
    },
}

impl ScreenRequest {
    pub(super) fn works_while_locked(&self) -> bool {
        use ScreenRequest::*;
        matches!(
            self,
            Status | NewPhrase | CheckPhrase { .. } | CheckPassword { .. } | SetUp { .. } | Unlock { .. } | Lock
        ) || matches!(
            self,
            UserActive | WordList | PasswordWeakness { .. } | KeepPhraseDraft { .. } | WipePhraseDraft { .. }
        ) || matches!(self, PhraseDraft { flow: PhraseFlow::FirstRun | PhraseFlow::ForgottenPassword, .. })
            || matches!(self, RecoveryByPhrase { .. } | RecoveryByBackup { .. } | ReplaceWithBackup { .. })
            || matches!(self, Prompt { .. } | Answer { .. } | RestoreBackup { .. } | TestNetwork { .. })
            || matches!(self, CheckNetwork { .. })
    }

    /// A head has outputs, and no stake or governance.
    pub(super) fn needs_main_chain(&self) -> bool {
        use ScreenRequest::*;
        matches!(self, Staking { .. } | Governance | Pools { .. } | Dreps { .. } | Rewards)
            || matches!(self, DescribePools { .. } | PoolReturn { .. } | DescribeDrep { .. })
    }

    /// Screens ask for much by themselves, so only what nothing but the user can cause keeps the wallet unlocked.
    pub(super) fn is_activity(&self) -> bool {
        matches!(self, Self::UserActive | Self::SetLockMinutes { .. })
    }
}
