//! One `check` for each fuzz target. A panic is a finding.

pub mod cbor;
mod host;
pub mod replies;
pub mod text;
pub mod transaction;

#[cfg(test)]
mod tests {
    use wallet_core::ledger::decode_hex;

    /// Each line of found.txt has a target, an input in hex, and what that input once did.
    #[test]
    fn past_findings_stay_mended() {
        for line in include_str!("../found.txt").lines() {
            let mut fields = line.splitn(3, ' ');
            let (target, input) = (fields.next().unwrap(), decode_hex(fields.next().unwrap()).unwrap());
            println!("{target}: {}", fields.next().unwrap());
            match target {
                "cbor" => crate::cbor::check(&input),
                "replies" => crate::replies::check(&input),
                "text" => crate::text::check(&input),
                "transaction" => crate::transaction::check(&input),
                _ => panic!("There is no target {target}."),
            }
        }
    }
}
