//! What webhooks are signed with, as Standard Webhooks specifies.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

/// A signing key. It never shows in logs.
#[derive(Clone)]
pub(crate) struct Secret(Hmac<Sha256>);

impl Secret {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let key = STANDARD.decode(text.strip_prefix("whsec_").unwrap_or(text)).ok().filter(|key| key.len() >= 24);
        key.and_then(|key| Hmac::new_from_slice(&key).ok())
            .map(Self)
            .ok_or("must be whsec_ and the Base64 of at least 24 random bytes")
    }

    pub fn sign(&self, id: &str, timestamp: i64, payload: &str) -> String {
        let signature = self.0.clone().chain_update(format!("{id}.{timestamp}.{payload}")).finalize();
        format!("v1,{}", STANDARD.encode(signature.into_bytes()))
    }
}
