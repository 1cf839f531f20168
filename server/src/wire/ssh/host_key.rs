//! The key by which SSH clients know this server.

use std::io::Write;
use std::path::Path;

use anyhow::Context;
use russh::keys::ssh_key::LineEnding;
use russh::keys::{Algorithm, HashAlg, PrivateKey};

pub fn load_or_create(path: &Path) -> anyhow::Result<PrivateKey> {
    if !path.exists() {
        create(path).with_context(|| format!("cannot create the host key {}", path.display()))?;
    }
    let key = russh::keys::load_secret_key(path, None)
        .with_context(|| format!("cannot read the host key {}", path.display()))?;
    tracing::info!(fingerprint = %key.fingerprint(HashAlg::Sha256), "SSH host key");
    Ok(key)
}

/// The file appears whole or not at all, and only its owner can read it.
fn create(path: &Path) -> anyhow::Result<()> {
    let key = PrivateKey::random(&mut rand::rng(), Algorithm::Ed25519)?;
    let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    draft.write_all(key.to_openssh(LineEnding::LF)?.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist_noclobber(path)?;
    Ok(())
}
