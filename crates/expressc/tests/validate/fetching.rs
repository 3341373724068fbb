//! `--fetch` and `expressc schema`, against a server on the loopback address.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::{fs, thread};

use crate::Desk;
use crate::editions::{desk_with_catalogue, mill};

#[derive(Clone, Copy, Debug)]
enum Reply {
    Whole,
    Altered,
    CutShort,
    Endless,
    Status(u16),
}

/// Serves the second edition at every path. It also answers as a proxy, with itself at the other end.
struct Server {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// Gives these replies in turn, and then the last one again and again.
    fn start(replies: &'static [Reply]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&requests);
        thread::spawn(move || {
            for (number, stream) in listener.incoming().enumerate() {
                let reply = replies[number.min(replies.len() - 1)];
                // A client that hangs up is no fault of the server.
                serve(stream.unwrap(), reply, &log).ok();
            }
        });
        Self { address, requests }
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn serve(mut stream: TcpStream, reply: Reply, log: &Mutex<Vec<String>>) -> std::io::Result<()> {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let request = head[0].trim_end_matches(" HTTP/1.1").to_owned();
    log.lock().unwrap().push(request.clone());
    if request.starts_with("CONNECT") {
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
        return serve(stream, reply, log);
    }

    let schema = mill(2);
    let head = format!(
        "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
        schema.len()
    );
    match reply {
        Reply::Whole => write!(stream, "{head}{schema}"),
        Reply::Altered => write!(stream, "{head}{}", schema.replace("WHERE", "where")),
        Reply::CutShort => write!(stream, "{head}{}", &schema[..20]),
        Reply::Status(status) => write!(
            stream,
            "HTTP/1.1 {status} No\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
        ),
        Reply::Endless => {
            stream.write_all(b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n")?;
            loop {
                stream.write_all(schema.as_bytes())?;
            }
        }
    }
}

/// Without the mirror and the proxies of whoever runs the tests.
fn expressc(desk: &Desk, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command
        .current_dir(&desk.0)
        .env_remove("EXPRESSC_PATH")
        .env_remove("EXPRESSC_MIRROR")
        .env("EXPRESSC_CACHE", "cache")
        .env("EXPRESSC_TEST_CATALOGUE", "catalogue.tsv")
        .args(arguments.split_whitespace());
    for name in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"] {
        command.env_remove(name).env_remove(name.to_lowercase());
    }
    command
}

#[track_caller]
fn expect(command: &mut Command, code: i32) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let printed = String::from_utf8([stdout, stderr].concat()).unwrap();
    assert_eq!(status.code(), Some(code), "{printed}");
    printed
}

fn cached_files(desk: &Desk) -> usize {
    fs::read_dir(desk.0.path().join("cache")).map_or(0, Iterator::count)
}

#[test]
fn nothing_is_fetched_unless_asked_for_and_then_only_once() {
    let server = Server::start(&[Reply::Whole]);
    let desk = desk_with_catalogue(&server.address);
    let advice = expect(&mut expressc(&desk, "validate second.stp"), 2);
    assert!(
        advice.contains("expressc validate second.stp --fetch"),
        "{advice}"
    );
    expect(&mut expressc(&desk, "schema path mill-ed2"), 2);
    assert!(server.requests().is_empty());

    expect(&mut expressc(&desk, "validate second.stp --fetch"), 0);
    expect(&mut expressc(&desk, "validate second.stp --fetch"), 0);
    expect(&mut expressc(&desk, "validate second.stp"), 0);
    expect(&mut expressc(&desk, "schema get mill-ed2"), 0);
    assert_eq!(server.requests(), ["GET /2"]);

    let path = expect(&mut expressc(&desk, "schema path mill-ed2"), 0);
    assert_eq!(
        fs::read_to_string(desk.0.path().join(path.trim())).unwrap(),
        mill(2)
    );
    let list = expect(&mut expressc(&desk, "schema list --format json"), 0);
    let list: serde_json::Value = serde_json::from_str(&list).unwrap();
    assert_eq!(list["schemas"][1]["path"], path.trim());
    assert!(list["schemas"][0]["path"].is_null());
}

#[test]
fn a_mirror_is_asked_and_nothing_else() {
    let origin = Server::start(&[Reply::Whole]);
    let mirror = Server::start(&[Reply::Status(404)]);
    let desk = desk_with_catalogue(&origin.address);
    let address = format!("{}/schemas/", mirror.address);
    expect(
        expressc(&desk, "schema get mill-ed2").env("EXPRESSC_MIRROR", address),
        2,
    );
    assert_eq!(mirror.requests(), ["GET /schemas/mill-ed2.exp"]);
    assert!(origin.requests().is_empty());
}

#[test]
fn a_bad_download_names_its_cause_and_leaves_nothing() {
    let cases: [(&[Reply], &str); 5] = [
        (&[Reply::Altered], "has been altered"),
        (&[Reply::CutShort], "broke off after 20 of"),
        (&[Reply::Endless], "sent more than"),
        (&[Reply::Status(404)], "status 404"),
        (&[Reply::Status(503)], "status 503 (tried 3 times)"),
    ];
    for (replies, cause) in cases {
        let desk = desk_with_catalogue(&Server::start(replies).address);
        let printed = expect(&mut expressc(&desk, "validate second.stp --fetch"), 2);
        assert!(
            printed.contains(cause) && printed.contains("by hand"),
            "{printed}"
        );
        assert_eq!(cached_files(&desk), 0, "{replies:?}");
    }
}

#[test]
fn a_passing_fault_is_overcome() {
    let server = Server::start(&[Reply::Status(503), Reply::CutShort, Reply::Whole]);
    let desk = desk_with_catalogue(&server.address);
    expect(&mut expressc(&desk, "validate second.stp --fetch"), 0);
}

#[test]
fn a_failed_download_is_not_tried_again_for_each_file() {
    let server = Server::start(&[Reply::Status(404)]);
    let desk = desk_with_catalogue(&server.address);
    expect(
        &mut expressc(&desk, "validate second.stp second.stp --fetch"),
        2,
    );
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn a_damaged_cache_is_not_used_and_is_mended() {
    let server = Server::start(&[Reply::Whole]);
    let desk = desk_with_catalogue(&server.address).with("cache/mill-ed2.exp", mill(3));
    expect(&mut expressc(&desk, "validate second.stp"), 2);
    expect(&mut expressc(&desk, "validate second.stp --fetch"), 0);
}

#[test]
fn processes_that_fetch_at_once_all_succeed() {
    let desk = desk_with_catalogue(&Server::start(&[Reply::Whole]).address);
    let start = |_| {
        expressc(&desk, "validate second.stp --fetch")
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    let children: Vec<_> = (0..6).map(start).collect();
    for mut child in children {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(cached_files(&desk), 1);
}

#[test]
fn the_proxy_variables_are_honoured() {
    let origin = Server::start(&[Reply::Whole]);
    let proxy = Server::start(&[Reply::Whole]);

    let desk = desk_with_catalogue(&origin.address);
    expect(
        expressc(&desk, "schema get mill-ed2").env("HTTP_PROXY", &proxy.address),
        0,
    );
    assert!(origin.requests().is_empty());
    assert!(!proxy.requests().is_empty());

    let desk = desk_with_catalogue(&origin.address);
    let variables = [
        ("HTTP_PROXY", proxy.address.as_str()),
        ("NO_PROXY", "127.0.0.1"),
    ];
    expect(expressc(&desk, "schema get mill-ed2").envs(variables), 0);
    assert_eq!(origin.requests(), ["GET /2"]);
}

#[test]
fn a_wrong_id_gets_the_right_ones() {
    let desk = desk_with_catalogue("unused");
    let printed = expect(&mut expressc(&desk, "schema get mill"), 2);
    assert!(
        printed.contains("mill-ed1 or mill-ed2 or mill-ed3"),
        "{printed}"
    );
}

/// Answers each greeting of TLS 1.2 with a certificate that is none, and counts the connections.
fn serve_bad_certificate(connections: Arc<Mutex<usize>>) -> String {
    let with_length = |head: &[u8], body: &[u8]| [head, &[body.len() as u8], body].concat();
    let version_and_random = [&[3, 3][..], &[7; 32]].concat();
    // No session, the suite ECDHE-RSA-AES128-GCM-SHA256, no compression.
    let hello = [&version_and_random[..], &[0, 0xc0, 0x2f, 0]].concat();
    let chain = with_length(&[0, 0], &with_length(&[0, 0], b"no certificate"));
    // An X25519 key, and a signature by RSA and SHA-256.
    let key = [
        with_length(&[3, 0, 29], &[9; 32]),
        with_length(&[4, 1, 0], &[1; 8]),
    ];
    let messages = [
        with_length(&[2, 0, 0], &hello),
        with_length(&[11, 0, 0], &chain),
        with_length(&[12, 0, 0], &key.concat()),
        with_length(&[14, 0, 0], &[]),
    ];
    let record = with_length(&[22, 3, 3, 0], &messages.concat());

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("https://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().map_while(Result::ok) {
            *connections.lock().unwrap() += 1;
            stream.write_all(&record).ok();
            // Hanging up first would be a passing fault.
            stream.read_to_end(&mut Vec::new()).ok();
        }
    });
    address
}

#[test]
fn a_bad_certificate_is_not_tried_again() {
    let connections = Arc::default();
    let desk = desk_with_catalogue(&serve_bad_certificate(Arc::clone(&connections)));
    let printed = expect(&mut expressc(&desk, "schema get mill-ed2"), 2);
    assert!(printed.contains("certificate"), "{printed}");
    assert_eq!(*connections.lock().unwrap(), 1, "{printed}");
}
