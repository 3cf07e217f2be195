//! Messages on standard input and output.
//!
//! `lsp-server` has a reader of its own, but that one stops at the first malformed message, and
//! allocates as many bytes as a header asks for.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::Event;

const MESSAGE_BYTES: u64 = 64 << 20;
const HEADER_BYTES: u64 = 4096;

/// Passes on each message, until the input ends.
pub(super) fn listen(input: &mut impl BufRead, events: &Sender<Event>) {
    loop {
        let event = match body(input) {
            Ok(Some(bytes)) => decode(&bytes),
            Ok(None) => Event::Closed(None),
            Err(error) => Event::Closed(Some(format!("cannot read a message: {error}"))),
        };
        let is_last = matches!(event, Event::Closed(_));
        if events.send(event).is_err() || is_last {
            return;
        }
    }
}

/// The next body, or `None` at the end. Without a length, the start of the next message is lost
/// too, so that is an error.
fn body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        if let Some(number) = line.strip_prefix("content-length:") {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let length = length.ok_or_else(|| io::Error::other("it has no valid Content-Length"))?;
    if length > MESSAGE_BYTES {
        return Err(io::Error::other(format!("it is past the limit of {MESSAGE_BYTES} bytes")));
    }
    let mut bytes = Vec::new();
    let count = input.take(length).read_to_end(&mut bytes)?;
    Ok((count as u64 == length).then_some(bytes))
}

fn decode(bytes: &[u8]) -> Event {
    let malformed = |id: Value, code: ErrorCode, message: &str| {
        let error = json!({ "code": code as i32, "message": message });
        Event::Malformed(json!({ "jsonrpc": "2.0", "id": id, "error": error }))
    };
    let value: Value = match serde_json::from_slice(bytes) {
        Ok(value) => value,
        Err(error) => return malformed(Value::Null, ErrorCode::ParseError, &error.to_string()),
    };
    let (id, is_object) = (value["id"].clone(), value.is_object());
    match serde_json::from_value(value) {
        // A request whose id cannot be read would pass for a notification, and get no answer.
        Ok(Message::Notification(_)) if !id.is_null() => {}
        Ok(message) if is_object => return Event::Message(message),
        _ => {}
    }
    let id = if id.is_number() || id.is_string() { id } else { Value::Null };
    malformed(id, ErrorCode::InvalidRequest, "this is no request, response or notification")
}

pub(super) fn send(
    out: &mut impl Write,
    mut messages: impl Iterator<Item = Message>,
) -> io::Result<()> {
    messages.try_for_each(|message| message.write(out))
}

/// Writes what no [`Message`] can hold: an answer without an id.
pub(super) fn write(out: &mut impl Write, value: &Value) -> io::Result<()> {
    let text = value.to_string();
    write!(out, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    out.flush()
}
