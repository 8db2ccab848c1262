interface WasmObject {
  free(): void;
}

const owned: WasmObject[] = [];

/** Marks a peer's wasm object, to be freed when the contender's call ends. That time counts. */
export function own<Owned extends WasmObject>(object: Owned): Owned {
  owned.push(object);
  return object;
}

export function freeOwned(): void {
  for (const object of owned.splice(0)) object.free();
}
