//! A crate in a temporary folder, for tests that must compile what they generate.

#![allow(dead_code, reason = "each test uses a part of this")]

use std::process::{Command, Output};

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// A crate of edition 2024 that depends on the runtime alone, and has no source yet.
    pub fn new() -> Self {
        Self::with("2024", "")
    }

    /// `options` go into the dependency on the runtime, as in `default-features = false`.
    pub fn with(edition: &str, options: &str) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime-min");
        let comma = if options.is_empty() { "" } else { ", " };
        let manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"{edition}\"\n[workspace]\n\
             [profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\nlandin-runtime = {{ path = {runtime:?}{comma}{options} }}\n"
        );
        scratch.write("Cargo.toml", &manifest);
        scratch
    }

    pub fn path(&self) -> &std::path::Path {
        self.0.path()
    }

    pub fn write(&self, file: &str, text: &str) {
        let path = self.path().join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn try_cargo(&self, arguments: &[&str]) -> Output {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(self.path()).env("CARGO_TARGET_DIR", self.path().join("target"));
        cargo.env("CARGO_NET_OFFLINE", "true").output().unwrap()
    }

    /// Runs Cargo, which must succeed, and gives its standard output.
    pub fn cargo(&self, arguments: &[&str]) -> String {
        let output = self.try_cargo(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}
