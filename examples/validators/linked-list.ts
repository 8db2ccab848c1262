import type { PlutusScript, UTxO } from "loupe-wallet";
import { compile, outputId } from "./helios.ts";

/** In the order of the validator's `Action`. */
export const ACTIONS = ["init", "prepend", "append", "remove", "deinit"] as const;

/** Both the nodes' lock and their tokens' policy. Keys must ascend, which keeps them unique. */
export function listScript(seed: UTxO, ownerKeyHash: string): PlutusScript {
  return compile(`
    mixed linked_list
    import { tx, get_current_minting_policy_hash, get_current_validator_hash } from ScriptContext

    // The root's key is empty, and so is the last node's link.
    struct Node { key: ByteArray  next: ByteArray }
    enum Action { Init  Prepend  Append  Remove  Deinit }

    func token(key: ByteArray, quantity: Int) -> Map[ByteArray]Int {
      Map[ByteArray]Int{"Node".encode_utf8() + key: quantity}
    }

    func nodes(outputs: []TxOutput, policy: MintingPolicyHash) -> []Node {
      outputs.filter((output: TxOutput) -> { output.value.contains_policy(policy) }).map((output: TxOutput) -> {
        node = Node::from_data(output.datum.inline);
        home = SpendingCredential::new_validator(ValidatorHash::new(policy.bytes));
        assert(output.address.credential == home, "a node leaves the script");
        assert(output.value.get_policy(policy) == token(node.key, 1), "a node has the wrong token");
        node
      })
    }

    func inserts(anchor: Node, after: []Node, minted: Map[ByteArray]Int) -> Bool {
      key = after.get(1).key;
      assert(anchor.key < key && (anchor.next == # || key < anchor.next), "the keys do not ascend");
      assert(after == []Node{Node{anchor.key, key}, Node{key, anchor.next}}, "the links are wrong");
      minted == token(key, 1)
    }

    func may_change(action: Action, policy: MintingPolicyHash) -> Bool {
      assert(tx.is_signed_by(PubKeyHash::new(#${ownerKeyHash})), "the owner has not signed");
      before = nodes(tx.inputs.map((input: TxInput) -> { input.output }), policy);
      after = nodes(tx.outputs, policy);
      minted = tx.minted.get_policy(policy);
      empty = []Node{Node{#, #}};
      action.switch {
        Init => {
          assert(tx.inputs.any((input: TxInput) -> { input.output_id == ${outputId(seed)} }), "the seed is not spent");
          after == empty && minted == token(#, 1)
        },
        Prepend => before.head.key == # && inserts(before.get_singleton(), after, minted),
        Append => before.head.next == # && inserts(before.get_singleton(), after, minted),
        Remove => {
          kept = after.get_singleton();
          anchor = before.find((node: Node) -> { node.key == kept.key });
          removed = before.filter((node: Node) -> { node.key != kept.key }).get_singleton();
          assert(removed.key != # && anchor.next == removed.key && kept.next == removed.next, "the links are wrong");
          minted == token(removed.key, -1)
        },
        Deinit => {
          assert(before == empty, "the list is not empty");
          minted == token(#, -1)
        }
      }
    }

    func main(args: MixedArgs) -> Bool {
      args.switch {
        // Every change mints or burns a token, so the policy judges it.
        Spending => tx.minted.contains_policy(MintingPolicyHash::new(get_current_validator_hash().bytes)),
        other: Other => may_change(Action::from_data(other.redeemer), get_current_minting_policy_hash())
      }
    }`);
}
