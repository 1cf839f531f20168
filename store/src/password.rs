//! Passwords: their rules, and Argon2id on a few threads of its own.

use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{self, PasswordHasher, PasswordVerifier};
use argon2::{Algorithm, Argon2, Params, Version};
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
    threads: Pool<Argon2<'static>>,
}

impl Hasher {
    pub fn new(auth: &Auth) -> Result<Self> {
        let (memory, passes) = (auth.argon2_memory_kib, auth.argon2_iterations);
        let params = Params::new(memory, passes, auth.argon2_parallelism, None);
        let params = params.map_err(Error::other)?;
        let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params.clone());
        let threads = Pool::with_states("password", vec![argon2; auth.concurrent_hashes])?;
        Ok(Self { params, threads })
    }

    /// A PHC string, with a fresh salt.
    pub async fn hash(&self, password: &str) -> Result<String> {
        let password = password.to_owned();
        let work = move |argon2: &mut Argon2| {
            let hash = argon2.hash_password(password.as_bytes());
            Ok(hash.map_err(Error::other)?.to_string())
        };
        self.threads.run(work).await
    }

    /// Verifies at the costs that `hash` was made with.
    pub async fn verify(&self, password: &str, hash: &str) -> Result<bool> {
        let (password, hash) = (password.to_owned(), parse(hash)?);
        let work =
            move |argon2: &mut Argon2| match argon2.verify_password(password.as_bytes(), &hash) {
                Ok(()) => Ok(true),
                Err(password_hash::Error::PasswordInvalid) => Ok(false),
                Err(error) => Err(Error::other(error)),
            };
        self.threads.run(work).await
    }

    /// Whether `hash` was made with the configured costs.
    pub fn is_current(&self, hash: &str) -> bool {
        let costs = |params: &Params| (params.m_cost(), params.t_cost(), params.p_cost());
        let params = parse(hash).ok().and_then(|h| Params::try_from(&h).ok());
        params.is_some_and(|params| costs(&params) == costs(&self.params))
    }
}

fn parse(hash: &str) -> Result<PasswordHash> {
    PasswordHash::new(hash).map_err(|_| CatalogFault::Damaged("a password hash".into()).into())
}
