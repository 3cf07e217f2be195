//! `foretell lsp`: a language server for grammar files.
//!
//! A request is answered from a fresh reading of the grammar, which takes milliseconds. The whole
//! check can take seconds, so [`checks`] runs it on other threads.

mod checks;
mod completion;
mod files;
mod fixes;
mod grammar;
mod hover;
mod lines;
mod navigation;
mod rename;
mod repair;
mod server;
mod transport;
mod uri;

use std::io;
use std::sync::mpsc;
use std::thread;

use lsp_server::{ErrorCode, Message};

use crate::arguments::Lsp;
use crate::output::{Failure, Outcome};
use server::Server;

/// As much as the main thread of the other commands has.
const STACK_BYTES: usize = 8 << 20;

/// What the server waits for.
enum Event {
    Message(Message),
    /// Input that is no message, and the error to answer it with.
    Malformed(serde_json::Value),
    Checked(checks::Report),
    /// No more input can be read, perhaps for this reason.
    Closed(Option<String>),
}

/// Why a request gets no result.
struct Refusal(ErrorCode, String);

type Answer<T> = Result<T, Refusal>;

pub(crate) fn run(arguments: Lsp) -> Outcome {
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(arguments.settings.cfg, sender.clone());
    thread::spawn(move || transport::listen(&mut io::stdin().lock(), &sender));
    let out = &mut io::stdout().lock();
    loop {
        // Checks start when the input pauses, so that a burst of edits starts only one.
        let event = events.try_recv().or_else(|_| {
            server.update_checks();
            transport::send(out, server.outbox.drain(..)).map_err(|_| Failure::Shown)?;
            events.recv().map_err(|_| Failure::Shown)
        })?;
        match event {
            Event::Message(Message::Request(request)) => server.request(request),
            Event::Message(Message::Notification(it)) if it.method == "exit" => break,
            Event::Message(Message::Notification(it)) => server.notification(it),
            Event::Message(Message::Response(_)) => {}
            Event::Malformed(error) => transport::write(out, &error).map_err(|_| Failure::Shown)?,
            Event::Checked(report) => server.checked(report),
            Event::Closed(Some(reason)) => return Err(Failure::Bad(reason)),
            Event::Closed(None) => break,
        }
        // If the editor has gone, there is nobody to tell.
        transport::send(out, server.outbox.drain(..)).map_err(|_| Failure::Shown)?;
    }
    if server.is_shut_down() { Ok(()) } else { Err(Failure::Shown) }
}

/// Does some work on a thread of its own, and gives `None` if it panics.
///
/// Reading a grammar leaves every literal in a table of the thread, which would grow for as long as
/// the server runs.
fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok()?.join().ok()
    })
}
