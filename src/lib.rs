//! This package owns `examples/` and `tests/`. The product is under `crates/`.
