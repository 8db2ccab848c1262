//! Calls from pages.

use std::collections::VecDeque;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use wallet_core::cip30::{
    Arguments, Call, Cip30Error, Extension, Fault, Read, Reply, SubmitRequest, account_public_key, granted_extensions,
};

use crate::accounts::Accounts;
use crate::browser::{Area, Browser};
use crate::call::PageCall;
use crate::collateral::CollateralWanted;
use crate::grants::Grants;
use crate::profile::Grant;
use crate::prompts::{Prompts, Question};
use crate::sender::{Sender, Site};
use crate::stored::{Document, Stored, readable_entries};
use crate::{Outcome, json};

type Result<T> = std::result::Result<T, Cip30Error>;

const MAX_ID_LENGTH: usize = 64;

/// The latest calls to submit.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct SubmitCalls(VecDeque<String>);

impl Document for SubmitCalls {
    fn from_stored(text: &str) -> crate::error::Result<Self> {
        Ok(Self(readable_entries::<String, _>(text)))
    }
}

impl SubmitCalls {
    const KEPT: usize = 256;

    /// Says whether the call was there already.
    fn note(&mut self, call: String) -> bool {
        let is_known = self.0.contains(&call);
        self.0.push_front(call);
        self.0.truncate(Self::KEPT);
        is_known
    }
}

/// What a page's provider keeps, to tell its listeners of a change.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Connection {
    session: String,
    /// Differs between accounts, and tells no more than an address does.
    account: String,
    /// Tells a Hydra head from its parent, whose id and magic it shares.
    network: String,
    network_id: u8,
    network_magic: Option<u32>,
    addresses: Vec<String>,
    extensions: Vec<Extension>,
}

pub struct Pages {
    grants: Grants,
    accounts: Accounts,
    prompts: Rc<Prompts>,
    collateral_wanted: CollateralWanted,
    submit_calls: Stored<SubmitCalls>,
}

impl Pages {
    pub fn new(
        browser: &Browser,
        grants: Grants,
        accounts: Accounts,
        prompts: Rc<Prompts>,
        collateral_wanted: CollateralWanted,
    ) -> Self {
        let submit_calls = Stored::new(browser, Area::Session, "submitCalls");
        Self { grants, accounts, prompts, collateral_wanted, submit_calls }
    }

    pub async fn answer(&self, call: PageCall, sender: &Sender) -> Outcome {
        let answer = match sender.site() {
            Some(site) if call.id.len() <= MAX_ID_LENGTH => self.answer_site(call, site).await,
            None if call.method == "isEnabled" => Ok(ok(false)),
            _ => Err(Fault::Refused.because("Loupe serves only https and loopback sites, and no sandboxed frame.")),
        };
        answer.unwrap_or_else(Outcome::error)
    }

    async fn answer_site(&self, call: PageCall, site: Site) -> Result<Outcome> {
        match call.method.as_str() {
            "isEnabled" => return Ok(ok(self.grants.of(&site.origin).await?.is_some())),
            "connection" => return self.connection(&site, Vec::new()).await.map(ok),
            "enable" => return self.enable(call, site).await,
            _ => {}
        }

        // Taken before anything is awaited. Other calls would only hold the line up.
        let place = self.prompts.lines.join(if call.method.starts_with("sign") { &site.origin } else { "" });
        let grant = self.grants.in_session(&site.origin, call.session.as_deref().unwrap_or_default()).await?;
        if call.method == "getExtensions" {
            return Ok(ok(()));
        }
        let account = self.accounts.get(&grant.target).await?;
        match Call::parse(&call.method, &Arguments::parse(&call.args)?)? {
            Call::Read(read) => {
                let reply = read.answer(&account).await?;
                if matches!((read, &reply), (Read::Collateral { .. }, Reply::Null)) {
                    self.collateral_wanted.note(grant.target).await?;
                }
                Ok(ok(reply))
            }
            Call::Submit(request) => self.submit(&call, &grant, &request).await,
            Call::Sign(request) => self.prompts.ask_to_sign(call, site, &grant, request, place).await,
            Call::AccountKey => {
                if !grant.shares_account_key
                    && let refusal @ Outcome::Error(_) =
                        self.prompts.ask_for_access(&call, &site, Some(&grant), Question::AccountKey).await
                {
                    return Ok(refusal);
                }
                account_public_key(&account.keyring()).map(ok)
            }
        }
    }

    async fn enable(&self, call: PageCall, site: Site) -> Result<Outcome> {
        let extensions = granted_extensions(&Arguments::parse(&call.args)?)?;
        if self.grants.of(&site.origin).await?.is_none()
            && let refusal @ Outcome::Error(_) =
                self.prompts.ask_for_access(&call, &site, None, Question::Connect).await
        {
            return Ok(refusal);
        }
        self.connection(&site, extensions)
            .await?
            .map(ok)
            .ok_or_else(|| Fault::Refused.because("The user disconnected this site."))
    }

    async fn connection(&self, site: &Site, extensions: Vec<Extension>) -> Result<Option<Connection>> {
        let Some(grant) = self.grants.of(&site.origin).await? else { return Ok(None) };
        let account = self.accounts.get(&grant.target).await?;
        let address = account.keyring().main_address();
        Ok(Some(Connection {
            session: grant.session(),
            account: address.payment().map(|key| key.hash().to_string()).unwrap_or_default(),
            network: grant.target.network.clone(),
            network_id: address.network_id().unwrap_or_default(),
            network_magic: account.network_magic().await?,
            addresses: vec![address.to_hex()],
            extensions,
        }))
    }

    /// A call that was seen before was cut off, or its answer was lost, and it may have gone through.
    async fn submit(&self, call: &PageCall, grant: &Grant, request: &SubmitRequest) -> Result<Outcome> {
        let may_be_repeat = self.submit_calls.force(|calls| calls.note(format!("{} {}", grant.origin, call.id))).await;
        request.send(&*self.accounts.get(&grant.target).await?, may_be_repeat).await.map(ok)
    }
}

fn ok(value: impl Serialize) -> Outcome {
    Outcome::Ok(json(value))
}
