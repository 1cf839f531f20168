//! Passwords: their rules, and Argon2id on a few threads of its own.

use argon2::password_hash;
use argon2::password_hash::phc::{Output, PasswordHash, Salt};
use argon2::{Algorithm, Argon2, Block, Params, Version};
use timeshare_config::Auth;

use crate::db::pool::Pool;
use crate::{CatalogFault, Error, Result};

const SHORTEST: usize = 8;
const LONGEST: usize = 256;

/// Checks that a password can be an account's.
pub fn check_password(password: &str) -> Result<()> {
    check_length(password, SHORTEST)
}

pub(crate) fn check_length(password: &str, shortest: usize) -> Result<()> {
    let cause = match password.chars().count() {
        length if length < shortest => format!("must have at least {shortest} characters"),
        length if length > LONGEST => format!("may have at most {LONGEST} characters"),
        _ if password.contains(char::is_control) => "may not hold a control character".into(),
        _ => return Ok(()),
    };
    Err(Error::Invalid(format!("a password {cause}")))
}

/// A password of 59 bits that a teletype can type, with no characters that look alike.
pub fn random_password() -> String {
    const ALPHABET: &[u8] = b"ABCDEFGHJKMNPQRSTUVWXYZ23456789";
    let draw = |_| char::from(ALPHABET[rand::random_range(..ALPHABET.len())]);
    (0..12).map(draw).collect()
}

/// Each thread computes one hash at a time, which bounds the memory that hashing takes.
pub(crate) struct Hasher {
    params: Params,
    threads: Pool<()>,
}

impl Hasher {
    pub fn new(auth: &Auth) -> Result<Self> {
        let (memory, passes) = (auth.argon2_memory_kib, auth.argon2_iterations);
        let params = Params::new(memory, passes, auth.argon2_parallelism, None);
        Ok(Self {
            params: params.map_err(Error::other)?,
            threads: Pool::with_states("password", vec![(); auth.concurrent_hashes])?,
        })
    }

    /// A PHC string, with a fresh salt.
    pub async fn hash(&self, password: &str) -> Result<String> {
        let salt = password_hash::try_generate_salt().map_err(Error::other)?;
        let salt = Salt::new(&salt).map_err(Error::other)?;
        let hash = PasswordHash {
            algorithm: Algorithm::Argon2id.ident(),
            version: Some(Version::V0x13.into()),
            params: (&self.params).try_into().map_err(Error::other)?,
            hash: Some(self.derive(password, salt, self.params.clone()).await?),
            salt: Some(salt),
        };
        Ok(hash.to_string())
    }

    /// Verifies at the costs that `hash` was made with. Outputs compare in constant time.
    pub async fn verify(&self, password: &str, hash: &str) -> Result<bool> {
        let damaged = || CatalogFault::Damaged("a password hash".into());
        let (params, salt, expected) = parse(hash).ok_or_else(damaged)?;
        Ok(self.derive(password, salt, params).await? == expected)
    }

    /// Whether `hash` was made with the configured costs.
    pub fn is_current(&self, hash: &str) -> bool {
        let costs = |params: &Params| (params.m_cost(), params.t_cost(), params.p_cost());
        parse(hash).is_some_and(|(params, ..)| costs(&params) == costs(&self.params))
    }

    async fn derive(&self, password: &str, salt: Salt, params: Params) -> Result<Output> {
        let password = password.to_owned();
        let work = move |(): &mut ()| {
            let blocks = working_memory(params.block_count())?;
            let mut output = [0; Params::DEFAULT_OUTPUT_LEN];
            Argon2::new(Algorithm::Argon2id, Version::V0x13, params)
                .hash_password_into_with_memory(password.as_bytes(), &salt, &mut output, blocks)
                .map_err(Error::other)?;
            Output::new(&output).map_err(Error::other)
        };
        self.threads.run(work).await
    }
}

/// glibc serves requests of up to 32 MiB from its heap, where Argon2's aligned buffers leave holes
/// that grow to hundreds of megabytes. A larger request is mapped, and goes back to the system when
/// it is dropped. The part that is never touched costs nothing.
fn working_memory(count: usize) -> Result<Vec<Block>> {
    const ALWAYS_MAPPED: usize = (33 << 20) / Block::SIZE;
    let mut blocks = Vec::new();
    let reserved = blocks.try_reserve_exact(count.max(ALWAYS_MAPPED));
    reserved.map_err(Error::other)?;
    blocks.resize(count, Block::new());
    Ok(blocks)
}

fn parse(hash: &str) -> Option<(Params, Salt, Output)> {
    let hash = PasswordHash::new(hash).ok()?;
    Some((Params::try_from(&hash).ok()?, hash.salt?, hash.hash?))
}

#[cfg(test)]
mod tests {
    use argon2::{PasswordHasher, PasswordVerifier};

    use super::*;

    #[tokio::test]
    async fn hashes_are_the_librarys_own_at_the_default_costs() {
        let (ours, theirs) = (Hasher::new(&Auth::default()).unwrap(), Argon2::default());
        let hash = ours.hash("SECRETWORD").await.unwrap();
        assert!(hash.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
        assert!(theirs.verify_password(b"SECRETWORD", hash.as_str()).is_ok());
        assert_ne!(ours.hash("SECRETWORD").await.unwrap(), hash);

        let hash = theirs.hash_password(b"SECRETWORD").unwrap().to_string();
        assert_eq!(ours.verify("SECRETWORD", &hash).await, Ok(true));
        assert_eq!(ours.verify("SECRETWORd", &hash).await, Ok(false));
    }
}
