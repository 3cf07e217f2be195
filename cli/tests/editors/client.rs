//! Talks to a language server in a folder of its own.

use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

pub struct Client {
    pub server: Child,
    folder: PathBuf,
    messages: Receiver<Value>,
    count: u64,
}

/// An empty folder with these files.
pub fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editors").join(name);
    for (file, text) in files {
        std::fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
        std::fs::write(folder.join(file), text).unwrap();
    }
    folder
}

impl Client {
    pub fn start(command: &mut Command, folder: PathBuf, options: &Value) -> Self {
        let mut server = command
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            loop {
                match Message::read(&mut output) {
                    Ok(Some(message)) => _ = sender.send(serde_json::to_value(message).unwrap()),
                    Ok(None) => return,
                    // The answer to a malformed message has no id.
                    Err(_) => {}
                }
            }
        });
        let mut client = Self { server, folder, messages, count: 0 };
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        let root = client.address("");
        client.ask("initialize", &json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }));
        client.tell("initialized", &json!({}));
        client
    }

    pub fn address(&self, file: &str) -> String {
        format!("file://{}", self.folder.join(file).display()).replace(' ', "%20")
    }

    pub fn send(&mut self, body: &str) {
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    pub fn tell(&mut self, method: &str, params: &Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The whole response.
    pub fn ask(&mut self, method: &str, params: &Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        self.wait(|it| it["id"] == id && it["method"].is_null())
    }

    pub fn wait(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.messages.recv_timeout(Duration::from_secs(300)).unwrap())
            .find(is_wanted)
            .unwrap()
    }

    pub fn open(&mut self, file: &str, text: &str) {
        let document =
            json!({ "uri": self.address(file), "languageId": "", "version": 1, "text": text });
        self.tell("textDocument/didOpen", &json!({ "textDocument": document }));
    }

    /// Asks about the place in a file's text where `needle` first starts.
    pub fn ask_at(&mut self, method: &str, (file, text): (&str, &str), needle: &str) -> Value {
        let before = &text[..text.find(needle).unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        let params = json!({
            "textDocument": { "uri": self.address(file) },
            "position": position,
            "newName": "Renamed",
            "context": { "includeDeclaration": true, "triggerKind": 1 },
        });
        self.ask(&format!("textDocument/{method}"), &params)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
