use crate::account::WatchError;
use crate::host::NoRandomness;
use crate::keys::{HARDENED, KeyError, PhraseError};
use crate::vault::VaultError;

pub(super) type Result<T> = std::result::Result<T, ProfileError>;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ProfileError {
    #[error("Loupe's stored data is damaged. It was left as it is.")]
    Damaged,
    #[error("The stored data has format {0}, which this version of Loupe cannot open. Update Loupe.")]
    UnknownFormat(u32),
    #[error("There is no such {0}.")]
    NoSuch(&'static str),
    #[error("That site is not connected.")]
    NotConnected,
    #[error("This wallet has no phrase: it is watch-only.")]
    WatchOnly,
    #[error("Loupe has this already, as “{0}”.")]
    WalletExists(String),
    #[error("Account {0} is in this wallet already.")]
    AccountExists(u64),
    #[error("Accounts are numbered from 1 to {HARDENED}.")]
    AccountNumber,
    #[error("This is the last account that is shown. Show or add another before you hide it.")]
    LastAccount,
    #[error("That account is hidden. Show it again in Settings first.")]
    Hidden,
    #[error("A name has from 1 to {0} characters.")]
    NameLength(usize),
    #[error("You have a wallet named “{0}” already. Choose another name.")]
    NameTaken(String),
    #[error("This address is saved already, as “{0}”.")]
    ContactExists(String),
    #[error("The lock timer runs from 1 to {0} minutes.")]
    LockMinutes(u32),
    #[error("A gateway's URL starts with https://, and has no space or query.")]
    Gateway,
    #[error("A proxy's URL starts with https://, and has no space or query.")]
    PriceProxy,
    #[error("Loupe needs one network. Add another before you remove this one.")]
    LastNetwork,
    #[error("Another network goes by this name. Choose a different one.")]
    NetworkNameTaken,
    #[error("This is the network's first backend. Choose another as its second.")]
    SameBackend,
    #[error("This is not a Loupe backup, or it is cut short.")]
    NotABackup,
    #[error("The backup has format {0}, which this version of Loupe cannot open.")]
    UnknownBackupFormat(u32),
    #[error("Wrong password, or the backup was altered.")]
    BackupRefused,
    #[error("The backup is damaged.")]
    DamagedBackup,
    #[error(transparent)]
    Vault(#[from] VaultError),
    #[error(transparent)]
    Phrase(#[from] PhraseError),
    #[error(transparent)]
    Key(#[from] KeyError),
    #[error(transparent)]
    Watch(#[from] WatchError),
    #[error(transparent)]
    NoRandomness(#[from] NoRandomness),
}
