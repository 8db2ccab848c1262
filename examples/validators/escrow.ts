import { compile } from "./helios.ts";

/** Both the escrow's lock and its token's policy. The token exists exactly as long as the escrow is open. */
export const escrowScript = compile(`
  mixed escrow
  import { tx, get_current_input, get_current_minting_policy_hash, get_current_validator_hash } from ScriptContext

  struct Terms { token: ByteArray  seller: PubKeyHash  arbiter: PubKeyHash }

  func unique_name(input: TxInput) -> ByteArray {
    (input.output_id.tx_id.bytes + input.output_id.index.serialize()).blake2b()
  }

  func may_open(policy: MintingPolicyHash, name: ByteArray, quantity: Int) -> Bool {
    assert(quantity == 1 && tx.inputs.any((input: TxInput) -> { unique_name(input) == name }), "the token is not unique");
    locked = tx.value_locked_by(ValidatorHash::new(policy.bytes));
    assert(locked.get_safe(AssetClass::new(policy, name)) == 1, "the token is not locked");
    true
  }

  func may_release(terms: Terms) -> Bool {
    token = AssetClass::new(MintingPolicyHash::new(get_current_validator_hash().bytes), terms.token);
    held = get_current_input().value;
    assert(tx.is_signed_by(terms.arbiter), "the arbiter has not signed");
    assert(held.get_safe(token) == 1 && tx.minted.get_safe(token) == -1, "the token is not burnt");
    // The payment carries the token's name, so that one payment cannot settle two escrows.
    paid = tx.value_sent_to_datum(terms.seller, terms.token, true);
    assert(paid.get_lovelace() >= held.get_lovelace(), "the seller is not paid");
    true
  }

  func main(args: MixedArgs) -> Bool {
    args.switch {
      spending: Spending => may_release(Terms::from_data(spending.datum)),
      Other => {
        policy = get_current_minting_policy_hash();
        tx.minted.get_policy(policy).all((name: ByteArray, quantity: Int) -> {
          quantity < 0 || may_open(policy, name, quantity)
        })
      }
    }
  }`);
