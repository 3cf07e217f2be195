//! The state of a session, and what each message does to it.

use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionOrCommand, DidChangeTextDocumentParams, DocumentSymbolResponse,
    PrepareRenameResponse, WorkspaceSymbolResponse,
};
use serde_json::{Value, json};

use super::checks::{Checks, Report};
use super::files::{Buffer, Files};
use super::lines::Lines;
use super::navigation::{self, Target};
use super::{Answer, Event, Refusal, apart, completion, hover, rename, uri};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub(super) struct Server {
    /// What is to be sent.
    pub outbox: Vec<Message>,
    phase: Phase,
    /// What the editor says that it can do.
    abilities: Value,
    files: Files,
    checks: Checks,
    /// Whether something has happened that may call for a check.
    is_stirred: bool,
}

impl Server {
    pub fn new(settings: Vec<String>, events: Sender<Event>) -> Self {
        let mut files = Files::default();
        files.settings = settings;
        let (phase, abilities, checks) = (Phase::Starting, Value::Null, Checks::new(events));
        Self { outbox: Vec::new(), phase, abilities, files, checks, is_stirred: false }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn request(&mut self, Request { id, method, params }: Request) {
        let refuse = |code, reason: &str| Err(Refusal(code, reason.to_owned()));
        let answer = match (self.phase, method.as_str()) {
            (Phase::Starting, request::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, request::Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "the server is running already")
            }
            (_, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => {
                self.checks.review(&self.files);
                let answer = apart(|| self.answer(&method, params));
                answer.unwrap_or_else(|| refuse(ErrorCode::InternalError, "the request failed"))
            }
        };
        self.outbox.push(Message::Response(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
        }));
    }

    /// Takes only the fields that it needs, so that an odd one elsewhere does not stop the session.
    fn initialize(&mut self, params: &Value) -> Value {
        let folders =
            params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
        let folders =
            folders.chain([&params["rootUri"]]).filter_map(|it| it.as_str()?.parse().ok());
        self.files.folders = folders.map(|it| uri::to_path(&it)).collect();
        (self.phase, self.abilities) = (Phase::Running, params["capabilities"].clone());
        json!({
            "serverInfo": { "name": "foretell", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "codeActionProvider": true,
                "completionProvider": { "triggerCharacters": ["["] },
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "workspaceSymbolProvider": true,
            },
        })
    }

    fn answer(&self, method: &str, params: Value) -> Answer<Value> {
        use request::*;
        let files = &self.files;
        match method {
            GotoDefinition::METHOD => handle::<GotoDefinition>(params, |it| {
                let found = Target::at(&it.text_document_position_params, files)
                    .map(|it| it.definitions(files));
                Ok(found.filter(|it| !it.is_empty()).map(Into::into))
            }),
            References::METHOD => handle::<References>(params, |asked| {
                Ok(Target::at(&asked.text_document_position, files).map(|target| {
                    let mentions = target.mentions(files).0.into_iter();
                    mentions
                        .filter(|it| asked.context.include_declaration || !it.declares)
                        .map(|it| it.at)
                        .collect()
                }))
            }),
            PrepareRenameRequest::METHOD => handle::<PrepareRenameRequest>(params, |it| {
                let range = Target::at(&it, files).map(|it| rename::prepare(&it)).transpose()?;
                Ok(range.flatten().map(PrepareRenameResponse::Range))
            }),
            Rename::METHOD => handle::<Rename>(params, |it| {
                let target = Target::at(&it.text_document_position, files);
                target.map(|target| rename::rename(&target, &it.new_name, files)).transpose()
            }),
            HoverRequest::METHOD => handle::<HoverRequest>(params, |it| {
                let target = Target::at(&it.text_document_position_params, files);
                Ok(target.and_then(|it| hover::hover(&it, &self.checks)))
            }),
            Completion::METHOD => handle::<Completion>(params, |it| {
                Ok(Some(completion::complete(&it.text_document_position, files).into()))
            }),
            DocumentSymbolRequest::METHOD => handle::<DocumentSymbolRequest>(params, |it| {
                Ok(Some(self.outline(&it.text_document.uri)))
            }),
            WorkspaceSymbolRequest::METHOD => handle::<WorkspaceSymbolRequest>(params, |it| {
                Ok(Some(WorkspaceSymbolResponse::Flat(navigation::search(&it.query, files))))
            }),
            CodeActionRequest::METHOD => handle::<CodeActionRequest>(params, |it| {
                let is_wanted =
                    it.context.only.is_none_or(|it| it.contains(&CodeActionKind::QUICKFIX));
                let fixes =
                    self.checks.fixes(&uri::to_path(&it.text_document.uri), it.range).into_iter();
                Ok(Some(fixes.filter(|_| is_wanted).map(CodeActionOrCommand::CodeAction).collect()))
            }),
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn outline(&self, address: &lsp_types::Uri) -> DocumentSymbolResponse {
        let symbols = navigation::outline(&uri::to_path(address), &self.files);
        if self.abilities["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
            == true
        {
            return symbols.into();
        }
        symbols
            .into_iter()
            .map(|it| navigation::flat(it, address.clone()))
            .collect::<Vec<_>>()
            .into()
    }

    /// A notification gets no answer, so a malformed one is passed over.
    pub fn notification(&mut self, Notification { method, params }: Notification) {
        use notice::*;
        if self.phase != Phase::Running {
            return;
        }
        match method.as_str() {
            Initialized::METHOD => self.watch_files(),
            DidOpenTextDocument::METHOD => on::<DidOpenTextDocument>(params, |it| {
                let lsp_types::TextDocumentItem { uri, version, text, .. } = it.text_document;
                let path = uri::to_path(&uri);
                self.files.open.insert(path.clone(), Buffer { uri, version, text: text.into() });
                self.files.search_around(&path);
                self.checks.review(&self.files);
                self.checks.resend(&path);
            }),
            DidChangeTextDocument::METHOD => {
                on::<DidChangeTextDocument>(params, |it| self.change(it))
            }
            DidSaveTextDocument::METHOD => on::<DidSaveTextDocument>(params, |it| {
                self.files.search_around(&uri::to_path(&it.text_document.uri));
            }),
            DidCloseTextDocument::METHOD => on::<DidCloseTextDocument>(params, |it| {
                self.files.open.retain(|_, buffer| buffer.uri != it.text_document.uri);
            }),
            DidChangeWatchedFiles::METHOD => on::<DidChangeWatchedFiles>(params, |it| {
                it.changes.iter().for_each(|change| self.files.note(&uri::to_path(&change.uri)));
            }),
            _ => return,
        }
        self.is_stirred = true;
    }

    /// Asks to hear of changes on disk, such as to the Rust file that includes a grammar.
    fn watch_files(&mut self) {
        if self.abilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
            let registration = json!({
                "id": "files",
                "method": notice::DidChangeWatchedFiles::METHOD,
                "registerOptions": { "watchers": [{ "globPattern": "**/*.{grammar,rs}" }] },
            });
            let (method, params) =
                (request::RegisterCapability::METHOD, json!({ "registrations": [registration] }));
            self.outbox.push(Request::new(0.into(), method.to_owned(), params).into());
        }
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let mut buffers = self.files.open.values_mut();
        let Some(buffer) = buffers.find(|it| it.uri == params.text_document.uri) else { return };
        buffer.version = params.text_document.version;
        for change in params.content_changes {
            let lines = Lines::new(buffer.text.clone());
            let (start, end) = change
                .range
                .map_or((0, lines.text.len()), |it| (lines.offset(it.start), lines.offset(it.end)));
            buffer.text =
                [&lines.text[..start], &change.text, &lines.text[end.max(start)..]].concat().into();
        }
        // The text may be back to what it was, and the editor still waits to hear of this version.
        let path = uri::to_path(&params.text_document.uri);
        self.checks.review(&self.files);
        self.checks.resend(&path);
    }

    pub fn checked(&mut self, report: Report) {
        self.checks.finish(report, &self.files);
        self.is_stirred = true;
    }

    /// Starts the checks that are due, and publishes what the finished ones have found.
    pub fn update_checks(&mut self) {
        if std::mem::take(&mut self.is_stirred) && self.phase == Phase::Running {
            self.checks.update(&self.files);
            let method = notice::PublishDiagnostics::METHOD;
            let news = self.checks.news(&self.files).into_iter();
            self.outbox.extend(news.map(|it| Notification::new(method.to_owned(), it).into()));
        }
    }
}

fn handle<R: request::Request>(
    params: Value,
    answer: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    let invalid = |error: serde_json::Error| Refusal(ErrorCode::InvalidParams, error.to_string());
    serde_json::to_value(answer(serde_json::from_value(params).map_err(invalid)?)?).map_err(invalid)
}

fn on<N: notice::Notification>(params: Value, act: impl FnOnce(N::Params)) {
    if let Ok(params) = serde_json::from_value(params) {
        act(params);
    }
}
