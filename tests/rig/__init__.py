"""Real Web Serial without hardware. Run under `umockdev-wrapper`, as `cargo xtask` does."""
