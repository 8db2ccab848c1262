// The part of the compiler that is used here. Its package has no declarations that TypeScript can find.
declare module "@helios-lang/compiler" {
  export class Program {
    constructor(source: string);
    compile(optimize: boolean): { toCbor(): number[] };
  }
}
