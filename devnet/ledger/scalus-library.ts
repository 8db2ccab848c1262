// Loads Scalus with some of its faults mended in memory. They decide what a script is hashed to, run for and shown, which
// no stand-in transaction could hide. The names below are those of release 0.17.0's minified bundle.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import type * as Library from "scalus";
import { decodeFirst } from "./cbor.ts";

/** Each gives the text to find, and what takes its place. */
const PATCHES: [string, string][] = [
  // The ledger hashes and measures a native script's own bytes, where Scalus encodes it afresh. So the decoder keeps
  // them, and takes a script that is itself a list of indefinite length.
  [
    "PG.prototype.z=function(t){pn(t);",
    `PG.prototype.z=function(reader){
      tn(reader);
      const original=new W(firstItem(nn(reader).fq.a,reader.vk().c)),indefinite=bn(reader);
      if(!indefinite)pn(reader);
      const script=this.readMembers(reader);
      if(indefinite&&!mn(reader))jn(reader,"A native script has too many members");
      return Object.assign(script,{original});
    },PG.prototype.readMembers=function(t){`,
  ],
  ["t=new RSt(this,t,bZ().Ki,ge().ne,WF(),n).Nh()).a.length|0)).a[0]=0", "t=this.original).a.length|0)).a[0]=0"],
  ["r=m4();n=new RSt(n,e,bZ().Ki,ge().ne,WF(),r).Nh().a.length", "r=m4();n=n.original.a.length"],
  // Two encodings of one script are then two scripts.
  ["var n=this.Ix;return t=t.Ix,null===n?null===t:n.b(t)", "return this.Lh().b(t.Lh())"],
  // The ledger numbers withdrawals with scripts before keys, where Scalus goes by the hash alone.
  [
    "?new Q2(new Mzt,n.aQ()).re(r.aQ()):t",
    "?(r instanceof LCt)-(n instanceof LCt)||new Q2(new Mzt,n.aQ()).re(r.aQ()):t",
  ],
  // A script's purpose, and the withdrawals that it sees, come from a second sorting with the same fault. Plutus V3
  // sees the ledger's order. V1 sees keys first, as V2 does already.
  [
    "function td(t){var n=m0t(new g0t,",
    `function td(t,keysFirst){
      const isLater=({yn})=>yn instanceof (keysFirst?vDt:dDt),hashOf=({yn})=>yn instanceof dDt?yn.Sq.cp:yn.Tq;
      const order=new ECt(qut(),null);
      order.Ia=(a,b)=>isLater(a)-isLater(b)||qut().Ia(hashOf(a),hashOf(b));
      var n=m0t(new g0t,order,`,
  ],
  ["))),ld(t.pj),fd(", "))),wtt(gtt(),td(t.pj,true)),fd("],
  ["s=het(pet(),s,det()),", "s=new Lyt(s),"],
  // Voters are numbered rightly, but sorted by their printed form for a script's purpose and for the votes that it sees.
  ["Hlt(TMt(FMt(),n.y().Oq),new Qpt(t=>$(t.A())),PRt())", "TMt(FMt(),n.y().Oq)"],
  ["t=oh(t,new Qpt(t=>$(t.A())),PRt()),", ""],
  ["Hlt(TMt(FMt(),t),new Qpt(t=>jw(Sw(),t.A())),PRt())", "TMt(FMt(),t)"],
];

function firstItem(input: Int8Array, start: number): Int8Array {
  const rest = Buffer.from(input.buffer, input.byteOffset + start, input.length - start);
  return input.slice(start, start + decodeFirst(rest).raw.length);
}

function load(): typeof Library {
  const require = createRequire(import.meta.url);
  const filename = require.resolve("scalus");
  let source = readFileSync(filename, "utf8");
  for (const [found, mended] of PATCHES) {
    const parts = source.split(found);
    if (parts.length !== 2)
      throw new Error(`The devnet's patches are for Scalus 0.17.0, and this does not fit: ${found}`);
    source = parts.join(mended);
  }
  const module = { exports: {} as typeof Library };
  compileFunction(source, ["module", "require", "firstItem"], { filename })(module, createRequire(filename), firstItem);
  return module.exports;
}

export const { Emulator, Scalus, SlotConfig } = load();
