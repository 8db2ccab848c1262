//! Reads each step into the draft: here payments, inputs, tokens and settings.

use std::rc::Rc;

use js_sys::Function;
use wallet_core::builder::{Draft, Payment, RedeemerSource, ScriptPurpose, Source, TokenClass};
use wallet_core::ledger::{Address, Datum, ScriptHash, Tree, Value, hash_256};
use wasm_bindgen::JsCast;

use super::hooks::Callback;
use crate::arguments::{Arg, Result};

pub struct Steps<'a> {
    pub draft: &'a mut Draft,
    pub source: &'a Source,
}

impl Steps<'_> {
    /// `step` holds what the method was given: `address`, `assets` or `value`, and `options`.
    pub fn add(&mut self, name: &str, step: &Arg) -> Result<()> {
        let (value, options, draft) = (step.get("value"), step.get("options"), &mut *self.draft);
        match name {
            "payTo" => self.pay(step, &options)?,
            "deployScript" => {
                let (address, script) =
                    (self.address_or_own(&step.get("address"))?, Some(step.get("script").script()?));
                self.draft.payments.push(Payment {
                    address,
                    value: Value::default(),
                    names_lovelace: false,
                    datum: None,
                    script,
                });
            }
            "sendEverythingTo" | "changeTo" => {
                draft.send_change_to(step.get("address").address()?, name != "changeTo")?
            }
            "spend" => self.spend(&step.get("utxos"), &options)?,
            "readFrom" => draft.reference_inputs.extend(step.get("utxos").named_outputs()?),
            "attachScript" => draft.scripts.push(step.get("script").script()?),
            "attachDatum" => draft.datums.push(step.get("datum").data()?),
            "requireSigner" => draft.required_signers.push(step.get("signer").key_hash()?),
            "expectSigners" => {
                draft.further_signers = Some(
                    usize::try_from(value.whole()?)
                        .ok()
                        .filter(|count| *count <= 1000)
                        .ok_or_else(|| value.must_be("at most 1,000"))?,
                )
            }
            "mint" => self.mint(step.get("assets").assets(Arg::signed)?, &options)?,
            "burn" => self.mint(step.get("assets").assets(|quantity| Ok(-i128::from(quantity.whole()?)))?, &options)?,
            "mintNft" | "mintRoyalty" | "mintWithReference" => self.mint_by_standard(name, &options)?,
            "message" => draft
                .add_message(&step.get("text").list().iter().map(Arg::text).collect::<Result<Vec<_>>>()?.join("\n"))?,
            "metadata" => draft.add_metadata(step.get("label").whole()?, value.metadata()?)?,
            "validFrom" => draft.valid_from = Some(value.moment()?),
            "validUntil" => draft.valid_until = Some(value.moment()?),
            "collateralChangeTo" => draft.collateral_change_address = Some(step.get("address").address()?),
            "useCollateral" => draft.collateral.extend(step.get("utxos").named_outputs()?),
            "selectFrom" => draft.select_from.get_or_insert_default().extend(step.get("utxos").named_outputs()?),
            "after" => draft.earlier.push(step.get("tx").transaction()?),
            "minimumFee" => draft.minimum_fee = value.whole()?,
            "padFee" => draft.fee_padding = value.whole()?,
            "donate" => draft.donation = draft.donation.saturating_add(value.whole()?),
            "vote" => self.vote(&options)?,
            "propose" => self.propose(&options)?,
            _ => self.stake(name, &options)?,
        }
        Ok(())
    }

    /// Takes the script and the redeemer of one use of a credential.
    pub fn witness(&mut self, target: ScriptPurpose, options: &Arg) -> Result<()> {
        self.draft.scripts.extend(options.optional("script", Arg::script)?);
        let Some(redeemer) = options.get("redeemer").given() else { return Ok(()) };
        let source = match redeemer.value.dyn_ref::<Function>() {
            Some(function) => RedeemerSource::Delayed(Rc::new(Callback(function.clone()))),
            None => RedeemerSource::Fixed(redeemer.data()?),
        };
        self.draft.redeem(target, source)
    }

    fn address_or_own(&self, address: &Arg) -> Result<Address> {
        match self.source {
            Source::Account(account) if !address.is_given() => Ok(account.keyring().main_address()),
            _ => address.address(),
        }
    }

    fn pay(&mut self, step: &Arg, options: &Arg) -> Result<()> {
        options.allow_only("datum hashedDatum datumHash script")?;
        let (value, names_lovelace) = step.get("assets").assets(|quantity| quantity.whole().map(i128::from))?;
        let hashed = options.optional("hashedDatum", Arg::data)?;
        let datum = match (options.optional("datum", Arg::data)?, &hashed, options.optional("datumHash", Arg::hash)?) {
            (inline, None, None) => inline.map(Datum::Inline),
            (None, Some(data), None) => Some(Datum::Hash(hash_256(data))),
            (None, None, Some(hash)) => Some(Datum::Hash(hash)),
            _ => return Err(options.must_be("given only one of datum, hashedDatum and datumHash")),
        };
        self.draft.datums.extend(hashed);
        let (address, script) = (step.get("address").address()?, options.optional("script", Arg::script)?);
        self.draft.payments.push(Payment { address, value, names_lovelace, datum, script });
        Ok(())
    }

    fn spend(&mut self, utxos: &Arg, options: &Arg) -> Result<()> {
        options.allow_only("script redeemer datum")?;
        self.draft.datums.extend(options.optional("datum", Arg::data)?);
        for input in utxos.named_outputs()? {
            self.witness(ScriptPurpose::Input(input.reference), options)?;
            self.draft.inputs.push(input);
        }
        Ok(())
    }

    fn mint(&mut self, (tokens, names_lovelace): (Value, bool), options: &Arg) -> Result<()> {
        options.allow_only("script redeemer")?;
        if names_lovelace {
            return Err("ADA cannot be minted or burnt. Name tokens by their units.".into());
        }
        self.draft.mint += &tokens;
        tokens.by_policy().into_iter().try_for_each(|(policy, _)| self.witness(ScriptPurpose::Policy(policy), options))
    }

    fn mint_by_standard(&mut self, name: &str, options: &Arg) -> Result<()> {
        let policy: ScriptHash = options
            .optional("policyId", Arg::hash)?
            .map_or_else(|| options.get("script").script().map(|script| script.hash()), Ok)?;
        self.witness(ScriptPurpose::Policy(policy), options)?;
        if name == "mintRoyalty" {
            options.allow_only("script policyId redeemer rate address")?;
            let address = self.address_or_own(&options.get("address"))?;
            return self.draft.mint_royalty(policy, &options.get("rate").text()?, &address);
        }

        let (token, description) = (options.get("name").text()?, options.get("metadata").metadata()?);
        let (quantity, to) =
            (options.optional("quantity", Arg::whole)?.unwrap_or(1).into(), options.optional("to", Arg::address)?);
        if name == "mintNft" {
            options.allow_only("script policyId redeemer name metadata quantity to")?;
            return self.draft.mint_cip25(policy, &token, quantity, description, to);
        }
        options.allow_only("script policyId redeemer name metadata quantity to referenceTo kind extra")?;
        let class = match options.optional("kind", Arg::text)?.as_deref() {
            None | Some("nft") => TokenClass::NonFungible,
            Some("ft") => TokenClass::Fungible,
            Some("rft") => TokenClass::RichFungible,
            Some(_) => return Err(options.get("kind").must_be("nft, ft or rft")),
        };
        let extra = options.optional("extra", Arg::data_tree)?.unwrap_or(Tree::Constructor(0, Vec::new()));
        let asset = self.draft.mint_cip68_reference(
            policy,
            &token,
            class,
            description,
            extra,
            options.get("referenceTo").address()?,
        )?;
        self.draft.mint_to(asset, quantity, to, None);
        Ok(())
    }
}
