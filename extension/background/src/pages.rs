//! Calls from pages.

use std::collections::VecDeque;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use wallet_core::approval::{Answer, Caller, Page, Reason, Signable, Site, Subject};
use wallet_core::cip30::{
    Arguments, Call, Cip30Error, Extension, Fault, Read, Reply, SubmitRequest, account_public_key, granted_extensions,
    signed_reply,
};
use wallet_core::signing::WitnessOutput;

use crate::accounts::Accounts;
use crate::approvals::{Approvals, Ask, Place};
use crate::browser::{Area, Browser};
use crate::call::PageCall;
use crate::collateral::CollateralWanted;
use crate::grants::Grants;
use crate::outcome::{Outcome, json};
use crate::profile::Grant;
use crate::sender::Sender;
use crate::stored::{Document, Stored, readable_entries};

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

/// A call, and where the browser says that it came from.
struct Incoming {
    call: PageCall,
    site: Site,
    frame: u64,
}

impl Incoming {
    fn ask<'a>(&'a self, grant: Option<&'a Grant>) -> Ask<'a> {
        let page = Page { tab: self.site.tab, frame: self.frame, visit: self.call.visit.clone() };
        Ask { site: &self.site, caller: Caller { call: self.call.fingerprint(), page, is_waiting: true }, grant }
    }
}

pub struct Pages {
    grants: Grants,
    accounts: Accounts,
    approvals: Rc<Approvals>,
    collateral_wanted: CollateralWanted,
    submit_calls: Stored<SubmitCalls>,
}

impl Pages {
    pub fn new(
        browser: &Browser,
        grants: Grants,
        accounts: Accounts,
        approvals: Rc<Approvals>,
        collateral_wanted: CollateralWanted,
    ) -> Self {
        let submit_calls = Stored::new(browser, Area::Session, "submitCalls");
        Self { grants, accounts, approvals, collateral_wanted, submit_calls }
    }

    pub async fn answer(&self, call: PageCall, sender: &Sender) -> Outcome {
        let answer = match sender.site() {
            Some(site) if call.id.len().max(call.visit.len()) <= MAX_ID_LENGTH => {
                self.answer_site(&Incoming { call, site, frame: sender.frame }).await
            }
            None if call.method == "isEnabled" => Ok(ok(false)),
            _ => Err(Fault::Refused.because("Loupe serves only https and loopback sites, and no sandboxed frame.")),
        };
        answer.unwrap_or_else(Outcome::error)
    }

    async fn answer_site(&self, incoming: &Incoming) -> Result<Outcome> {
        let Incoming { call, site, .. } = incoming;
        match call.method.as_str() {
            "isEnabled" => return Ok(ok(self.grants.of(&site.origin).await?.is_some())),
            "connection" => return self.connection(site, Vec::new()).await.map(ok),
            "enable" => return self.enable(incoming).await,
            _ => {}
        }

        // Other calls would only hold the line up.
        let place = call.method.starts_with("sign").then(|| self.approvals.place_for(site));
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
            Call::Submit(request) => self.submit(call, &grant, &request).await,
            Call::Sign(signable) => {
                self.sign(incoming, &grant, signable, place.unwrap_or_else(|| self.approvals.place_for(site))).await
            }
            Call::AccountKey => {
                let key = account_public_key(&account.keyring())?;
                if !grant.shares_account_key
                    && let Some(refusal) =
                        self.refusal_of_access(incoming.ask(Some(&grant)), Subject::AccountKey).await?
                {
                    return Ok(refusal);
                }
                Ok(ok(key))
            }
        }
    }

    async fn sign(&self, incoming: &Incoming, grant: &Grant, signable: Signable, place: Place) -> Result<Outcome> {
        let to_sign = self.approvals.prepare_to_sign(grant, signable).await?;
        let signable = to_sign.signable.clone();
        if matches!(&*signable, Signable::Batch(batch) if batch.is_empty()) {
            return Ok(ok(Reply::List(Vec::new())));
        }
        match self.approvals.ask_to_sign(incoming.ask(Some(grant)), to_sign, place).await? {
            Answer::Signed(signatures) => signed_reply(&signable, &signatures, WitnessOutput::NewWitnesses).map(ok),
            Answer::Declined(reason) => Ok(refusal(Subject::of(&signable), reason)),
            Answer::Granted => Err(Fault::Internal.because("Nothing was signed.")),
        }
    }

    async fn enable(&self, incoming: &Incoming) -> Result<Outcome> {
        let extensions = granted_extensions(&Arguments::parse(&incoming.call.args)?)?;
        if self.grants.of(&incoming.site.origin).await?.is_none()
            && let Some(refusal) = self.refusal_of_access(incoming.ask(None), Subject::Connect).await?
        {
            return Ok(refusal);
        }
        let connection = self.connection(&incoming.site, extensions).await?;
        connection.map(ok).ok_or_else(|| Fault::Refused.because("The user disconnected this site."))
    }

    /// `None` if the user grants it.
    async fn refusal_of_access(&self, ask: Ask<'_>, subject: Subject) -> Result<Option<Outcome>> {
        Ok(match self.approvals.ask_for_access(ask, subject).await? {
            Answer::Granted => None,
            Answer::Declined(reason) => Some(refusal(subject, reason)),
            Answer::Signed(_) => Some(refusal(subject, Reason::User)),
        })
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

fn refusal(subject: Subject, reason: Reason) -> Outcome {
    match reason {
        Reason::PageGone => Outcome::NoReply,
        reason => Outcome::error(Cip30Error::declined(subject, reason)),
    }
}
