//! Gives the shared library the name that programs record when they link to it.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // `rustc-cdylib-link-arg` would rename the shared libraries of dependent crates too.
    if target("OS") == "linux" || target("OS").ends_with("bsd") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libmfpt.so.0");
    }
}
