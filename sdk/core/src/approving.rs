//! The package's way through the core's approval. Its program answers for the user, and nothing is stored.

use std::rc::Rc;

use js_sys::Function;
use wallet_core::account::Account;
use wallet_core::approval::{
    Answer, Asker, Contents, Effect, Event, PlanFor, Reason, Refusal, Request, Signable, Signatures, Signer, Subject,
};
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::web::call_async;
use wasm_bindgen::JsValue;

use crate::boundary::{Result, Thrown};

pub async fn sign_if_approved(
    account: &Account,
    signable: &Rc<Signable>,
    signer: &dyn Signer,
    approve: Option<Function>,
) -> Result<Signatures> {
    let mut request = Request::new(String::new(), Asker::Program, Subject::of(signable), None);
    let plan = signable.plan(account, PlanFor::Signature).await?;
    step(&mut request, Event::Reviewed(plan.terms()))?;
    ask(approve, request.subject()).await?;

    let mut effects =
        step(&mut request, Event::Yes(Some(Contents { signable: signable.clone(), inputs: plan.inputs() })))?;
    while let Some(effect) = effects.pop() {
        match effect {
            Effect::Sign(approval) => {
                let verified = approval.sign(account, signer).await.map_err(|refusal| match refusal {
                    Refusal::Declined => Cip30Error::declined(request.subject(), Reason::User),
                    Refusal::Failed(error) => error.into(),
                })?;
                effects = step(&mut request, Event::Signed(verified))?;
            }
            Effect::Answer(Answer::Signed(signatures)) => return Ok(signatures),
            _ => {}
        }
    }
    Err(Fault::ProofGeneration.because("Not every key signed.").into())
}

/// With no `approve`, the answer is yes.
pub async fn ask(approve: Option<Function>, subject: Subject) -> Result<()> {
    let Some(approve) = approve else { return Ok(()) };
    let answer = call_async(&approve, &JsValue::UNDEFINED, &JsValue::UNDEFINED).await;
    match answer.map_err(Thrown::Theirs)?.is_truthy() {
        true => Ok(()),
        false => Err(Fault::declining(subject).because("The user declined.").into()),
    }
}

fn step(request: &mut Request, event: Event) -> Result<Vec<Effect>> {
    Ok(request.step(event).map_err(|rejection| Fault::Internal.because(rejection))?)
}
