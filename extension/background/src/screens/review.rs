//! Reviews a prompt's transactions, in steps: a first look, the whole review, and then the names that it lacked.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::approval::{Asker, Request};
use wallet_core::ledger::{encode_hex, json};
use wallet_core::review::{Evidence, reveal};
use wallet_core::web::ModuleEvaluator;

use super::review_views::BatchReview;
use crate::accounts::Accounts;
use crate::approvals::Approvals;
use crate::browser::Browser;
use crate::error::Result;
use crate::people::{self, Look};
use crate::profile::{Profiles, Target};

/// What a review can show without, and is better with.
#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum WantedNames {
    Tokens,
    /// Pools and DReps.
    Delegates,
}

/// One transaction in full.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct TxDetails {
    cbor: String,
    /// CIP-116, exact, for copying. Absent where some part has no such form.
    json: Option<String>,
    /// The same with hidden characters spelled out, for showing.
    shown_json: Option<String>,
}

pub(super) struct Reviewer<'a> {
    pub browser: &'a Browser,
    pub profiles: &'a Profiles,
    pub accounts: &'a Accounts,
    pub approvals: &'a Rc<Approvals>,
}

impl Reviewer<'_> {
    pub async fn preview(&self, id: &str) -> Result<BatchReview> {
        let request = self.approvals.open_request(id).await?;
        let to_sign = self.approvals.to_sign(&request).await?;
        let plan = self.approvals.plan(&request, &to_sign).await?;
        let mut evidence = to_sign.signable.gather_evidence(&to_sign.account, &plan).await?;
        self.add_names(&mut evidence, &request, &to_sign.target, Look::First).await?;
        Ok(BatchReview::of(&evidence))
    }

    /// Only after this can the request be approved.
    pub async fn review(&self, id: &str) -> Result<BatchReview> {
        let request = self.approvals.open_request(id).await?;
        let to_sign = self.approvals.to_sign(&request).await?;
        let plan = self.approvals.plan(&request, &to_sign).await?;
        let mut evidence = to_sign.signable.gather_evidence(&to_sign.account, &plan).await?;
        self.add_names(&mut evidence, &request, &to_sign.target, Look::Full).await?;
        people::read_payees(self.accounts, &request, &mut evidence).await?;
        evidence.run_scripts(&ModuleEvaluator(self.browser.evaluator())).await;
        self.approvals.note_reviewed(id, &to_sign, &plan).await?;
        let review = BatchReview::of(&evidence);
        to_sign.evidence.replace(Some(evidence));
        Ok(review)
    }

    /// The last review, from the same evidence, once these names are looked up. `None` if it lacked none.
    pub async fn with_names(&self, id: &str, wanted: WantedNames) -> Result<Option<BatchReview>> {
        let request = self.approvals.open_request(id).await?;
        let to_sign = self.approvals.to_sign(&request).await?;
        let Some(mut evidence) = to_sign.evidence.borrow().clone() else { return Ok(None) };
        let has_learnt = match wanted {
            WantedNames::Delegates => people::look_up_names(self.accounts, &to_sign.target, &evidence).await?,
            WantedNames::Tokens => {
                let (viewed, shown) = (self.accounts.view_of(to_sign.target.clone()).await?, evidence.tokens());
                let lacked_some = shown.iter().any(|token| evidence.names().tokens.decimals(token).is_none());
                let is_stale = shown.iter().any(|token| !viewed.tokens.is_current(token));
                // What was found before a failure is still worth showing.
                _ = viewed.tokens.look_up(&*viewed.lanes.slow, &shown).await;
                lacked_some || is_stale
            }
        };
        if !has_learnt {
            return Ok(None);
        }
        self.add_names(&mut evidence, &request, &to_sign.target, Look::Full).await?;
        Ok(Some(BatchReview::of(&evidence)))
    }

    /// From what is kept alone.
    async fn add_names(&self, evidence: &mut Evidence, request: &Request, target: &Target, look: Look) -> Result<()> {
        if let Asker::Wallet(action) = request.asker() {
            evidence.know_own_action(action.kind.clone());
        }
        evidence.know_people(people::known_to(self.profiles, self.accounts, request, look).await?);
        let shown = evidence.tokens();
        if !shown.is_empty() {
            let infos = self.accounts.view_of(target.clone()).await?.tokens;
            infos.load().await;
            let current = self.profiles.current().await?;
            evidence.know_tokens(infos.known(&shown, current.get()?.gateway.as_deref()));
        }
        Ok(())
    }
}

pub(super) async fn tx_details(approvals: &Rc<Approvals>, id: &str, index: usize) -> Result<TxDetails> {
    let to_sign = approvals.to_sign(&approvals.open_request(id).await?).await?;
    let tx = &to_sign.signable.transactions().get(index).ok_or("There is no such transaction in this request.")?.tx;
    let json = json::transaction(tx).ok().map(|json| json.0);
    Ok(TxDetails { cbor: encode_hex(tx.as_bytes()), shown_json: json.as_deref().map(reveal), json })
}
