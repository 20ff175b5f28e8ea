//! A test of the workspace's own layout.

use std::fs;
use std::path::Path;

use crate::Result;

fn has_a_test(path: &Path) -> Result<bool> {
    if path.is_file() {
        return Ok(String::from_utf8_lossy(&fs::read(path)?).contains("#[test]"));
    }
    for entry in fs::read_dir(path)? {
        if has_a_test(&entry?.path())? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Unit tests compile their crate a second time, so a crate without any has `test = false`. Cargo would
/// then skip a new one without a word.
#[test]
fn no_unit_test_is_switched_off() -> Result {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates"))? {
        let folder = entry?.path();
        let Ok(manifest) = fs::read_to_string(folder.join("Cargo.toml")) else {
            continue;
        };
        assert!(
            !(manifest.lines().any(|line| line == "test = false")
                && has_a_test(&folder.join("src"))?),
            "{} has a unit test: move it to tests/it, or remove `test = false` from Cargo.toml",
            folder.display()
        );
    }
    Ok(())
}
