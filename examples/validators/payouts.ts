import { compile } from "./helios.ts";

/** Anyone may spend these outputs, if each is paid in full to the key in its datum. */
export const payoutsScript = compile(`
  mixed payouts
  import { tx, purpose, get_current_validator_hash } from ScriptContext

  struct Payout { input: Int  output: Int }

  // Runs for each input, so it only checks that the withdrawal is there.
  func is_withdrawal_at(index: Int) -> Bool {
    own = StakingCredential::new_hash(StakingHash::new_validator(
      StakingValidatorHash::new(get_current_validator_hash().bytes)));
    credentials = tx.withdrawals.to_list((credential: StakingCredential, _amount: Int) -> { credential });
    index < credentials.length && credentials.get(index) == own
  }

  // Runs once, for all the inputs.
  func are_paid(own: SpendingCredential, payouts: []Payout) -> Bool {
    locked = tx.inputs.filter((input: TxInput) -> { input.address.credential == own });
    listed = payouts.map((payout: Payout) -> { tx.inputs.get(payout.input) });
    assert(listed == locked, "the payouts do not list every input");
    payouts.all((payout: Payout) -> {
      input = tx.inputs.get(payout.input);
      output = tx.outputs.get(payout.output);
      payee = SpendingCredential::new_pubkey(PubKeyHash::from_data(input.datum.inline));
      assert(output.address.credential == payee && output.value >= input.value, "a payee is not paid in full");
      assert(payouts.filter((other: Payout) -> { other.output == payout.output }).length == 1, "an output counts twice");
      true
    })
  }

  func payment_credential(stake: StakingCredential) -> SpendingCredential {
    stake.switch {
      credential: Hash => credential.hash.switch {
        script: Validator => SpendingCredential::new_validator(ValidatorHash::new(script.hash.bytes)),
        else => error("not a script")
      },
      else => error("not a script")
    }
  }

  func main(args: MixedArgs) -> Bool {
    args.switch {
      spending: Spending => {
        assert(is_withdrawal_at(Int::from_data(spending.redeemer)), "the withdrawal is missing");
        true
      },
      other: Other => purpose.switch {
        rewarding: Rewarding => are_paid(payment_credential(rewarding.credential), []Payout::from_data(other.redeemer)),
        // Deregistering would stop every payout.
        certifying: Certifying => certifying.dcert.switch { Register => true, else => false },
        else => false
      }
    }
  }`);
