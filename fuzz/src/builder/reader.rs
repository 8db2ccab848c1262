//! The ledger's things from a few bytes each. There are few keys, scripts and tokens, so that they meet often.

use wallet_core::ledger::{Address, AssetId, Credential, Datum, Hash, Output, Script, ScriptKind, Value, hash_256};

const EDGES: [u64; 8] = [0, 24, 1 << 8, 1 << 16, 1 << 32, 1 << 53, 1 << 63, u64::MAX];
pub const DATUM: [u8; 1] = [7];

/// Two native scripts that need no signature, and one of each Plutus version.
pub fn script(choice: u8) -> Script {
    let (kind, bytes) = match choice % 5 {
        0 => (ScriptKind::Native, vec![0x82, 1, 0x80]),
        1 => (ScriptKind::Native, vec![0x82, 4, 5]),
        2 => (ScriptKind::PlutusV1, vec![1; 10]),
        3 => (ScriptKind::PlutusV2, vec![2; 9000]),
        _ => (ScriptKind::PlutusV3, vec![3; 30]),
    };
    Script { kind, bytes }
}

thread_local! {
    static SCRIPT_HASHES: [Hash<28>; 5] = [0, 1, 2, 3, 4].map(|choice| script(choice).hash());
}

/// Gives zeros once the input has ended.
pub struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// A multiple of 0.25 ADA, an amount near one of CBOR's widths, or one that the next bytes spell.
    pub fn number(&mut self) -> u64 {
        match self.byte() {
            quarters @ 0..224 => u64::from(quarters) * 250_000,
            edge @ 224..248 => EDGES[usize::from(edge % 8)].saturating_add_signed((self.byte() as i8).into()),
            width => (247..width).fold(0, |number, _| number << 8 | u64::from(self.byte())),
        }
    }

    fn script_hash(&mut self) -> Hash<28> {
        SCRIPT_HASHES.with(|hashes| hashes[usize::from(self.byte()) % hashes.len()])
    }

    pub fn key(&mut self) -> Hash<28> {
        Hash::new([self.byte() % 32; 28])
    }

    pub fn credential(&mut self) -> Credential {
        if self.byte() < 192 { Credential::Key(self.key()) } else { Credential::Script(self.script_hash()) }
    }

    pub fn address(&mut self) -> Address {
        match self.byte() {
            0..128 => Address::new(0, self.credential(), Some(Credential::Key(Hash::new([0; 28])))),
            128..248 => Address::new(0, self.credential(), None),
            248..252 => Address::reward(0, self.credential()),
            kind => Address::from_bytes(&vec![self.byte(); usize::from(kind - 252) * 15]),
        }
    }

    /// A few runs of tokens. Those of a run share a policy, a length of name and a quantity.
    pub fn tokens(&mut self) -> Value {
        let mut tokens = Value::default();
        for _ in 0..self.byte() % 4 {
            let (policy, name_size, quantity) = (self.script_hash(), self.byte() % 33, self.number());
            for letter in 0..=self.byte() % 160 {
                tokens.add_asset(AssetId::new(policy, &vec![letter; name_size.into()]).unwrap(), quantity.into());
            }
        }
        // No output and no argument can state more.
        let mut capped = Value::default();
        for (asset, quantity) in tokens.assets() {
            capped.add_asset(*asset, quantity.min(u64::MAX.into()));
        }
        capped
    }

    pub fn output(&mut self) -> Output {
        let (address, lovelace, mut value) = (self.address(), self.number(), self.tokens());
        value.lovelace = lovelace.into();
        let attachments = self.byte();
        let datum = match attachments % 8 {
            1 => Some(Datum::Inline(DATUM.into())),
            2 => Some(Datum::Hash(hash_256(&DATUM))),
            _ => None,
        };
        Output::new(address, value, datum, (attachments >= 192).then(|| script(attachments / 8)))
    }
}
