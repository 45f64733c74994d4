//! One request over HTTP or HTTPS. The call blocks.

use std::net::IpAddr;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use ureq::config::ConfigBuilder;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::typestate::AgentScope;
use ureq::{Agent, Error, Proxy, http};

use crate::Result;

const LARGEST_BODY: u64 = 1 << 30;

pub struct Request {
    pub method: String,
    pub url: String,
    pub headers: Vec<(String, String)>,
    pub body: Option<Vec<u8>>,
    pub limit: Duration,
}

pub struct Response {
    pub status: u16,
    /// Such as `Not Found`.
    pub reason: &'static str,
    /// The names are in lower case.
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

/// The system's authorities, or those that `SSL_CERT_FILE` and `SSL_CERT_DIR` name.
static TLS: LazyLock<TlsConfig> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs().certs;
    let roots: Vec<_> = found.iter().map(|root| Certificate::from_der(root).to_owned()).collect();
    #[allow(deprecated, reason = "only for its lack of post-quantum key exchange")]
    let provider = rustls::crypto::ring::default_provider();
    TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(provider))
        .root_certs(RootCerts::new_with_certs(&roots))
        .build()
});

impl Request {
    /// Follows redirects. A response of any status is a success here.
    pub fn send(&self) -> Result<Response> {
        self.exchange().map_err(|error| match error {
            Error::Timeout(_) => format!("timed out after {} s", self.limit.as_secs_f64()),
            Error::Io(error) => error.to_string(),
            Error::BodyExceedsLimit(_) => "the response is too large: the limit is 1 GB".to_owned(),
            error => error.to_string(),
        })
    }

    fn exchange(&self) -> std::result::Result<Response, Error> {
        const LONGEST_LIMIT: Duration = Duration::from_secs(365 * 86_400);
        let mut request = http::Request::builder().method(&*self.method).uri(&self.url);
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        let host = request.uri_ref().and_then(|uri| uri.host()).unwrap_or_default();
        let config = config_for(host).timeout_global(Some(self.limit.min(LONGEST_LIMIT)));
        let agent: Agent = config.allow_non_standard_methods(true).build().into();
        let mut response = match &self.body {
            Some(body) => agent.run(request.body(&body[..])?)?,
            None => agent.run(request.body(())?)?,
        };
        let text =
            |value: &http::HeaderValue| String::from_utf8_lossy(value.as_bytes()).into_owned();
        Ok(Response {
            headers: response.headers().iter().map(|it| (it.0.to_string(), text(it.1))).collect(),
            status: response.status().as_u16(),
            reason: response.status().canonical_reason().unwrap_or_default(),
            body: response.body_mut().with_config().limit(LARGEST_BODY).read_to_vec()?,
        })
    }
}

/// How to reach `host`. A response of any status is a success.
pub fn config_for(host: &str) -> ConfigBuilder<AgentScope> {
    Agent::config_builder()
        .http_status_as_error(false)
        .proxy(Proxy::try_from_env().filter(|_| !is_loopback(host)))
        .tls_config(TLS.clone())
        .user_agent(concat!("reenact/", env!("CARGO_PKG_VERSION")))
}

pub fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback())
}
