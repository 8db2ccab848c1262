//! An account with its private keys, answering the connector's calls.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use async_trait::async_trait;
use js_sys::{Function, Promise};
use serde::Deserialize;
use wallet_core::account::{Account, AccountSetup, FixedKeys, KeyOrScript, Keyring};
use wallet_core::approval::{Approval, PlanFor, Refusal, SignError, Signer, Subject};
use wallet_core::chain::Provider;
use wallet_core::cip30::{Arguments, Call, account_public_key, granted_extensions, signed_reply};
use wallet_core::keys::{Bip32Key, HARDENED, KeyId, Role, account_path};
use wallet_core::ledger::{Hash, KeyWitness, hex_array};
use wallet_core::web::{ModuleEvaluator, SystemClock, to_js};
use wasm_bindgen::prelude::*;

use crate::addresses::check_network_id;
use crate::approving::{ask, sign_if_approved};
use crate::boundary::{Result, bad, from_json, invalid, promise};
use crate::fetcher::Connection;
use crate::keys::RootKey;
use crate::review::BatchReview;
use crate::signing::{AnySigner, Signers, output_for};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    network_id: u8,
    /// 0 for enterprise addresses and 1 for base ones. Left out, base ones are used if there is a stake part.
    wallet_address_type: Option<u8>,
    #[serde(default)]
    account_index: u32,
    stake: Option<Source>,
    drep: Option<Source>,
}

/// The next of the signers, or a script.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Source {
    Signer,
    ScriptHash(String),
}

struct Keys {
    account_key: Option<Bip32Key>,
    /// Those that were given, or were derived before: deriving takes longer than signing.
    signers: RefCell<BTreeMap<KeyId, AnySigner>>,
}

impl Keys {
    fn signer(&self, key: KeyId) -> std::result::Result<AnySigner, SignError> {
        let known = self.signers.borrow().get(&key).cloned();
        let derived = || Some(AnySigner::Own(self.account_key.as_ref()?.account_signer(key).into()));
        let signer = known.or_else(derived).ok_or_else(|| SignError::NoProof(format!("This wallet has no {key}.")))?;
        self.signers.borrow_mut().insert(key, signer.clone());
        Ok(signer)
    }
}

#[async_trait(?Send)]
impl Signer for Keys {
    async fn sign(&self, approval: &Approval) -> std::result::Result<Vec<Vec<KeyWitness>>, Refusal> {
        let mut all = Vec::new();
        for (bytes, keys) in approval.signable().bytes_to_sign().into_iter().zip(approval.keys()) {
            let mut witnesses = Vec::new();
            for key in keys {
                witnesses.push(self.signer(key.id)?.sign(&bytes).await?);
            }
            all.push(witnesses);
        }
        Ok(all)
    }

    /// An `AnySigner` verifies what is not its own.
    fn vouches_for_its_signatures(&self) -> bool {
        true
    }
}

#[wasm_bindgen]
pub struct WalletCore {
    account: Rc<Account>,
    /// Where the history is read, if the fetcher keeps one.
    service: Option<Rc<dyn Provider>>,
    keys: Rc<Keys>,
}

#[wasm_bindgen]
impl WalletCore {
    #[wasm_bindgen(js_name = fromRoot)]
    pub fn from_root(root: &RootKey, options: &str, connection: Connection) -> Result<WalletCore> {
        let options: Options = from_json(options, "wallet options")?;
        if options.account_index >= HARDENED {
            return Err(invalid("accountIndex must be below 2^31."));
        }
        let account_key = root.0.derive(&account_path(options.account_index));
        let keyring = Keyring::derived(check_network_id(options.network_id)?, account_key.public())?;
        Self::new(keyring, Keys { account_key: Some(account_key), signers: RefCell::default() }, &options, connection)
    }

    /// `signers` holds the payment signer, then the stake and the DRep signer where the options call for them.
    #[wasm_bindgen(js_name = fromSigners)]
    pub fn from_signers(signers: Signers, options: &str, connection: Connection) -> Result<WalletCore> {
        let options: Options = from_json(options, "wallet options")?;
        let (mut given, mut by_id) = (signers.0.into_iter(), BTreeMap::new());
        let mut next_key = |role| {
            let signer = given.next().ok_or_else(|| invalid("A signer is missing."))?;
            Result::Ok(by_id.entry(KeyId { role, index: 0 }).or_insert(signer).public_key())
        };
        let payment = next_key(Role::External)?;
        let mut part = |role, source: &Option<Source>| match source {
            Some(Source::Signer) => next_key(role).map(|key| Some(KeyOrScript::Key(key))),
            Some(Source::ScriptHash(hex)) => {
                Ok(Some(KeyOrScript::Script(Hash::new(hex_array(hex).map_err(bad("script hash"))?))))
            }
            None => Ok(None),
        };
        let keys =
            FixedKeys { payment, stake: part(Role::Stake, &options.stake)?, drep: part(Role::DRep, &options.drep)? };
        let keyring = Keyring::fixed(check_network_id(options.network_id)?, keys);
        Self::new(keyring, Keys { account_key: None, signers: by_id.into() }, &options, connection)
    }

    /// Takes a call of `signTx` or `signTxs`, and resolves to a `BatchReview`.
    pub fn review(&self, method: String, arguments: String, evaluate: Function) -> Promise {
        let (account, service) = (self.account.clone(), self.service.clone());
        promise(async move {
            let Call::Sign(signable) = Call::parse(&method, &Arguments::parse(&arguments)?)? else {
                return Err(invalid("There is nothing to review."));
            };
            let plan = signable.plan(&account, PlanFor::Review).await?;
            let mut evidence = signable.gather_evidence(&account, &plan).await?;
            if let Some(service) = service {
                evidence.read_payees(&account, &*service).await;
            }
            evidence.run_scripts(&ModuleEvaluator(evaluate)).await;
            Ok(to_js(&BatchReview::of(&evidence)))
        })
    }

    /// One call of the connector. Where the extension would prompt, `approve` is asked, if there is one.
    pub fn call(&self, method: String, arguments: String, whole: bool, approve: Option<Function>) -> Promise {
        let (account, keys) = (self.account.clone(), self.keys.clone());
        promise(async move {
            let call = Call::parse(&method, &Arguments::parse(&arguments)?)?;
            let reply = match call {
                Call::Read(read) => read.answer(&account).await?,
                Call::Submit(request) => request.send(&account, false).await?,
                Call::AccountKey => {
                    ask(approve, Subject::AccountKey).await?;
                    account_public_key(&account.keyring())?
                }
                Call::Sign(signable) => {
                    let signable = Rc::new(signable);
                    let signatures = sign_if_approved(&account, &signable, &*keys, approve).await?;
                    signed_reply(&signable, &signatures, output_for(whole))?
                }
            };
            Ok(to_js(&reply))
        })
    }
}

impl WalletCore {
    pub fn account(&self) -> Rc<Account> {
        self.account.clone()
    }

    fn new(keyring: Keyring, keys: Keys, options: &Options, connection: Connection) -> Result<Self> {
        let keyring = match options.wallet_address_type {
            Some(0) => keyring.with_enterprise_addresses(),
            Some(1) if keyring.main_stake().is_none() => {
                return Err(invalid(
                    "A base address needs a stake credential. Give one, or use AddressType.Enterprise.",
                ));
            }
            Some(1) | None => keyring,
            Some(_) => return Err(invalid("walletAddressType must be AddressType.Base or AddressType.Enterprise.")),
        };
        let expected_network = connection.network();
        if expected_network.is_some_and(|network| network.id() != keyring.network_id()) {
            return Err(invalid("network and networkId disagree: mainnet has the id 1, and every other network 0."));
        }
        let open = |keyring, backend, parent| {
            let clock = Rc::new(SystemClock);
            let setup =
                AccountSetup { keyring, expected_network, backend, clock, store: None, saves_quota: false, parent };
            Rc::new(Account::new(setup))
        };
        let parent = connection.parent().map(|backend| open(keyring.clone(), backend, None));
        Ok(Self {
            service: connection.service(),
            account: open(keyring, Rc::new(connection), parent),
            keys: keys.into(),
        })
    }
}

#[wasm_bindgen(js_name = grantedExtensions, unchecked_return_type = "{ cip: number }[]")]
pub fn granted(arguments: &str) -> Result<JsValue> {
    Ok(to_js(&granted_extensions(&Arguments::parse(arguments)?)?))
}
