//! Bounds the module's memory. `uplc` copies data where a node shares it, so a short script could fill gigabytes.

const MAX_MEMORY_BYTES: u32 = 512 << 20;

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg-bins=--max-memory={MAX_MEMORY_BYTES}");
    }
}
