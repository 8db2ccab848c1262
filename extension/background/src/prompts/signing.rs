//! Prompts that ask for signatures.

use std::cell::OnceCell;
use std::rc::Rc;

use futures_util::FutureExt;
use futures_util::future::{Either, LocalBoxFuture, Shared, select};
use wallet_core::account::Account;
use wallet_core::cip30::{Arguments, Call, Cip30Error, Plan, Sequel, SignRequest};
use wallet_core::host::Clock;
use wallet_core::web::SystemClock;
use wasm_bindgen_futures::spawn_local;

use super::line::Place;
use super::queue::Prompt;
use super::{Question, call_key};
use crate::Outcome;
use crate::browser::Area;
use crate::call::PageCall;
use crate::error::Result;
use crate::profile::Grant;
use crate::sender::Site;

/// How long a window is held back, so that none flashes up for a transaction that cannot be signed.
const PATIENCE_MS: u64 = 250;

type Planning = Shared<LocalBoxFuture<'static, std::result::Result<Rc<Plan>, Cip30Error>>>;

/// A request to sign, and its plan, which is worked out once.
pub struct Signing {
    pub account: Rc<Account>,
    pub request: SignRequest,
    sequel: Sequel,
    planning: OnceCell<Planning>,
}

impl Signing {
    fn new(account: Rc<Account>, request: SignRequest, sequel: Sequel) -> Rc<Self> {
        Rc::new(Self { account, request, sequel, planning: OnceCell::new() })
    }

    /// The work goes on when no one waits for it, because it may hold the account's lock.
    pub fn plan(self: &Rc<Self>) -> Planning {
        let start = || {
            let signing = self.clone();
            let planning = async move { signing.request.plan(&signing.account, signing.sequel).await.map(Rc::new) }
                .boxed_local()
                .shared();
            spawn_local(planning.clone().map(drop));
            planning
        };
        self.planning.get_or_init(start).clone()
    }
}

impl super::Prompts {
    pub async fn ask_to_sign(
        &self,
        call: PageCall,
        site: Site,
        grant: &Grant,
        request: SignRequest,
        place: Place,
    ) -> std::result::Result<Outcome, Cip30Error> {
        self.profiles
            .require_signing_keys(&grant.target)
            .await
            .map_err(|error| wallet_core::cip30::Fault::ProofGeneration.because(error))?;
        let is_message = matches!(request, SignRequest::Message { .. });
        if !is_message && request.transactions().is_empty() {
            return Ok(Outcome::Ok(serde_json::Value::Array(Vec::new())));
        }
        let signing = Signing::new(self.accounts.get(&grant.target).await?, request, Sequel::Review);
        let held_place = place.reached().await;

        let queue = self.queue.get().await?;
        // A transaction may spend the outputs of one that still waits, so it is planned when its own turn comes.
        let follows_another = queue
            .waiting()
            .any(|prompt| prompt.site.origin == site.origin && prompt.question == Question::Transactions);
        let plans_now =
            queue.find_call(&site.origin, &call.fingerprint()).is_none() && (is_message || !follows_another);
        if plans_now && is_message {
            signing.plan().await?;
        } else if plans_now
            && let Either::Left((plan, _)) = select(signing.plan(), SystemClock.sleep(PATIENCE_MS)).await
        {
            plan?;
        }

        let question = if is_message { Question::Message } else { Question::Transactions };
        let ticket = self.enqueue(&call, site, Some(grant), question).await?;
        drop(held_place);
        let id = ticket.prompt_id.clone();
        if self.queue.get().await?.find_waiting(&id).is_err() {
            return Ok(ticket.outcome().await);
        }
        let signing = self.signings.borrow_mut().entry(id.clone()).or_insert(signing).clone();
        // The grant may have changed while the plan was waited for.
        self.end_outdated_prompts().await;
        // A locked wallet shows no review, so a plan that fails late ends the prompt from here.
        if plans_now && let Either::Left((Err(error), _)) = select(signing.plan(), ticket.outcome()).await {
            self.settle(&id, Outcome::error(error)).await;
        }
        Ok(ticket.outcome().await)
    }

    /// The request behind a prompt. After a restart it is read again from the stored call.
    pub(super) async fn signing(&self, prompt: &Prompt) -> Result<Rc<Signing>> {
        let live = || self.signings.borrow().get(&prompt.id).cloned();
        if let Some(signing) = live() {
            return Ok(signing);
        }
        let missing = "The request could not be read again. Try again, or decline it.";
        let stored = self.browser.read(Area::Session, &call_key(&prompt.id)).await?;
        let call = stored.and_then(|text| serde_json::from_str::<PageCall>(&text).ok());
        let Some(call) = call.filter(|call| prompt.calls.contains(&call.fingerprint())) else {
            return live().ok_or_else(|| missing.into());
        };
        let (Call::Sign(request), Some(target)) =
            (Call::parse(&call.method, &Arguments::parse(&call.args)?)?, &prompt.target)
        else {
            return Err(missing.into());
        };
        let sequel = if prompt.is_own() { Sequel::ReviewOfOwn } else { Sequel::Review };
        let signing = Signing::new(self.accounts.get(target).await?, request, sequel);
        Ok(self.signings.borrow_mut().entry(prompt.id.clone()).or_insert(signing).clone())
    }

    /// The plan, for showing. One that fails ends the prompt.
    pub(super) async fn plan_of(&self, prompt: &Prompt, signing: &Rc<Signing>) -> Result<Rc<Plan>> {
        let plan = signing.plan().await;
        if let Err(error) = &plan {
            self.settle(&prompt.id, Outcome::error(error)).await;
        }
        Ok(plan?)
    }

    /// Records which keys the user is being shown.
    pub(super) async fn fix_keys(&self, prompt: &Prompt, plan: &Plan) -> Result<()> {
        if prompt.keys.as_ref() == Some(&plan.keys) {
            return Ok(());
        }
        self.queue.update(|queue| queue.change(&prompt.id).map(|prompt| prompt.keys = Some(plan.keys.clone()))).await
    }
}
