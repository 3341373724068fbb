//! Downloads one edition and checks it. This is the only code of expressc that uses the network.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

use super::edition::{Edition, sha256};

/// The pauses before the second and the third attempt.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(1)];
const TIME_TO_CONNECT: Duration = Duration::from_secs(10);
const TIME_TO_ANSWER: Duration = Duration::from_secs(20);
/// The largest schema then needs a line of about 20 kB a second.
const TIME_FOR_BODY: Duration = Duration::from_secs(120);

/// Why an attempt failed.
enum Fault {
    /// Another attempt may succeed.
    Passing(String),
    Lasting(String),
}

/// With `EXPRESSC_MIRROR`, nothing but the mirror is asked.
pub(super) fn address(edition: &Edition) -> String {
    let mirror = std::env::var("EXPRESSC_MIRROR").unwrap_or_default();
    let mirror = mirror.trim().trim_end_matches('/');
    if mirror.is_empty() {
        return edition.address.clone();
    }
    format!("{mirror}/{}.exp", edition.id)
}

/// Returns exactly the bytes that the catalogue pins, or else the cause.
pub(super) fn download(edition: &Edition, address: &str) -> Result<Vec<u8>, String> {
    let agent = agent();
    let mut pauses = PAUSES.into_iter();
    loop {
        let cause = match attempt(&agent, edition, address) {
            Ok(content) => return Ok(content),
            Err(Fault::Lasting(cause)) => return Err(cause),
            Err(Fault::Passing(cause)) => cause,
        };
        let Some(pause) = pauses.next() else {
            return Err(format!("{cause} (tried {} times)", PAUSES.len() + 1));
        };
        std::thread::sleep(pause);
    }
}

/// It honours `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`. It trusts the certificates that the system
/// trusts, since a company's proxy often has one of its own.
fn agent() -> Agent {
    #[allow(
        deprecated,
        reason = "it lacks post-quantum secrecy, but the schemas are public and pinned by their hashes"
    )]
    let cryptography = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(cryptography)
        .root_certs(RootCerts::PlatformVerifier)
        .build();
    Agent::config_builder()
        .tls_config(tls)
        .user_agent(concat!("expressc/", env!("CARGO_PKG_VERSION")))
        .timeout_resolve(Some(TIME_TO_CONNECT))
        .timeout_connect(Some(TIME_TO_CONNECT))
        .timeout_send_request(Some(TIME_TO_ANSWER))
        .timeout_recv_response(Some(TIME_TO_ANSWER))
        .timeout_recv_body(Some(TIME_FOR_BODY))
        .build()
        .into()
}

fn attempt(agent: &Agent, edition: &Edition, address: &str) -> Result<Vec<u8>, Fault> {
    let response = agent.get(address).call().map_err(fault_of_request)?;

    // One byte more than the edition has is enough to tell that this is something else.
    let body = response.into_body().into_reader().take(edition.bytes + 1);
    let bar = progress_bar(edition);
    let mut content = Vec::new();
    let result = bar.wrap_read(body).read_to_end(&mut content);
    bar.finish_and_clear();
    if let Err(error) = result {
        return Err(Fault::Passing(format!(
            "the download broke off after {} of {} bytes: {error}",
            content.len(),
            edition.bytes
        )));
    }

    check(edition, &content)?;
    Ok(content)
}

fn check(edition: &Edition, content: &[u8]) -> Result<(), Fault> {
    let size = content.len() as u64;
    if size > edition.bytes {
        return Err(Fault::Lasting(format!(
            "the server sent more than the schema's {} bytes",
            edition.bytes
        )));
    }
    if size < edition.bytes {
        return Err(Fault::Passing(format!(
            "the server sent {size} bytes, but the schema has {}",
            edition.bytes
        )));
    }
    let hash = sha256(content);
    if hash != edition.sha256 {
        return Err(Fault::Lasting(format!(
            "what the server sent has been altered: its SHA-256 is {hash}, not {}",
            edition.sha256
        )));
    }
    Ok(())
}

fn fault_of_request(error: ureq::Error) -> Fault {
    use ureq::Error::{BadUri, HostNotFound, Http, Io, Rustls, StatusCode, Tls};
    match error {
        StatusCode(status @ (408 | 429 | 500..)) => {
            Fault::Passing(format!("the server answers with status {status}"))
        }
        StatusCode(status) => Fault::Lasting(format!("the server answers with status {status}")),
        BadUri(_) | Http(_) => {
            Fault::Lasting("that is no address that starts with http:// or https://".to_owned())
        }
        Rustls(cause) => fault_of_tls(&cause),
        Tls(_) => Fault::Lasting(error.to_string()),
        // The handshake runs inside a read or a write, so its faults come wrapped.
        Io(ref wrapper) => match wrapper.get_ref().and_then(|cause| cause.downcast_ref()) {
            Some(cause) => fault_of_tls(cause),
            None => Fault::Passing(error.to_string()),
        },
        HostNotFound => Fault::Passing("the server's name cannot be found".to_owned()),
        _ => Fault::Passing(error.to_string()),
    }
}

fn fault_of_tls(cause: &rustls::Error) -> Fault {
    Fault::Lasting(match cause {
        rustls::Error::InvalidCertificate(why) => {
            format!("this system does not trust the server's certificate: {why}")
        }
        _ => format!("no secure connection could be made: {cause}"),
    })
}

/// It shows only on a terminal.
fn progress_bar(edition: &Edition) -> ProgressBar {
    let style = ProgressStyle::with_template("fetching {msg} {bar:30} {bytes}/{total_bytes}");
    ProgressBar::new(edition.bytes)
        .with_style(style.expect("the template is valid"))
        .with_message(edition.title.clone())
}
