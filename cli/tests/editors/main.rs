//! `foretell lsp`, and the macro in rust-analyzer. The ignored tests need `nvim` and `rust-analyzer`:
//!
//! ```text
//! cargo test -p foretell-cli --test editors -- --include-ignored
//! ```

mod client;
mod neovim;
mod rust_analyzer;
mod server;
