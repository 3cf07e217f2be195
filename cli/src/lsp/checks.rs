//! Checks each grammar on a thread of its own, and keeps the latest findings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::thread;

use foretell_core::Analysis;
use lsp_types::{
    CodeAction, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    PublishDiagnosticsParams, Range,
};

use super::files::Files;
use super::grammar::{Grammar, Inputs, Map, Root, roots};
use super::{Event, apart, fixes};

/// A grammar gets at most this many diagnostics, errors first.
const SHOWN: usize = 1000;

/// For each rule that looks ahead, the terminals on which it does.
pub(super) type Races = BTreeMap<String, Vec<String>>;

/// What one check found.
pub(super) struct Report {
    root: Root,
    inputs: Inputs,
    findings: Vec<Finding>,
    /// Known only if the grammar could be rewritten.
    races: Option<Races>,
}

struct Finding {
    path: PathBuf,
    diagnostic: Diagnostic,
    fixes: Vec<CodeAction>,
}

pub(super) struct Checks {
    events: Sender<Event>,
    /// A check cannot be stopped, so each grammar has one at a time.
    running: BTreeSet<Root>,
    /// Each is what the editor shows, until a newer one comes.
    reports: BTreeMap<Root, Report>,
    /// The reports whose files have not changed since.
    current: BTreeSet<Root>,
    /// The files whose diagnostics have changed since they were last sent.
    changed: BTreeSet<PathBuf>,
}

impl Report {
    fn is_current(&self, files: &Files) -> bool {
        self.inputs.iter().all(|(path, text)| files.text(path).ok() == *text)
    }

    fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.inputs.iter().filter(|it| it.1.is_some()).map(|it| it.0.clone())
    }
}

impl Checks {
    pub fn new(events: Sender<Event>) -> Self {
        let (running, reports, current, changed) = Default::default();
        Self { events, running, reports, current, changed }
    }

    /// Stops trusting the reports whose files have changed.
    pub fn review(&mut self, files: &Files) {
        self.current.retain(|root| self.reports.get(root).is_some_and(|it| it.is_current(files)));
    }

    /// Has a file's diagnostics sent again, as an editor that has just opened it needs.
    pub fn resend(&mut self, path: &Path) {
        if self.current.iter().any(|root| self.reports[root].paths().any(|it| it == path)) {
            self.changed.insert(path.to_owned());
        }
    }

    /// Starts a check for each open file's grammar that needs one, and forgets the other grammars.
    pub fn update(&mut self, files: &Files) {
        let wanted = || files.open.keys().flat_map(|path| roots(path, files)).collect();
        let wanted: BTreeSet<Root> = apart(wanted).unwrap_or_default();
        let (kept, dropped): (BTreeMap<_, _>, _) =
            std::mem::take(&mut self.reports).into_iter().partition(|it| wanted.contains(&it.0));
        self.reports = kept;
        self.changed.extend(dropped.values().flat_map(Report::paths));
        self.review(files);
        for root in wanted {
            if !self.current.contains(&root) && self.running.insert(root.clone()) {
                let (files, events) = (files.clone(), self.events.clone());
                thread::spawn(move || {
                    let report = apart(|| check(&root, &files)).flatten();
                    events.send(Event::Checked(report.unwrap_or_else(|| failed(root, &files)))).ok()
                });
            }
        }
    }

    /// Takes in a report. One that is out of date would point at the wrong places, and is dropped.
    pub fn finish(&mut self, report: Report, files: &Files) {
        self.running.remove(&report.root);
        if report.is_current(files) {
            self.changed.extend(report.paths());
            self.current.insert(report.root.clone());
            let old = self.reports.insert(report.root.clone(), report);
            self.changed.extend(old.iter().flat_map(Report::paths));
        }
    }

    /// The diagnostics that the editor has not been sent yet.
    pub fn news(&mut self, files: &Files) -> Vec<PublishDiagnosticsParams> {
        let publication = |path: PathBuf| {
            let mut diagnostics = Vec::new();
            for report in self.reports.values() {
                // Two grammars that share a file find the same mistakes in it.
                let new = report
                    .findings
                    .iter()
                    .filter(|it| it.path == path && !diagnostics.contains(&it.diagnostic));
                diagnostics.extend(new.map(|it| it.diagnostic.clone()).collect::<Vec<_>>());
            }
            let version = files.open.get(&path).map(|it| it.version);
            Some(PublishDiagnosticsParams::new(files.uri(&path)?, diagnostics, version))
        };
        std::mem::take(&mut self.changed).into_iter().filter_map(publication).collect()
    }

    pub fn races(&self, root: &Root) -> Option<&Races> {
        self.reports.get(self.current.get(root)?)?.races.as_ref()
    }

    /// The quick fixes for the diagnostics on these lines.
    pub fn fixes(&self, path: &Path, range: Range) -> Vec<CodeAction> {
        let mut fixes = Vec::new();
        for finding in self.current.iter().flat_map(|root| &self.reports[root].findings) {
            let at = finding.diagnostic.range;
            if finding.path == path
                && at.start.line <= range.end.line
                && range.start.line <= at.end.line
            {
                for fix in &finding.fixes {
                    if !fixes.iter().any(|known: &CodeAction| known.edit == fix.edit) {
                        fixes.push(CodeAction {
                            diagnostics: Some(vec![finding.diagnostic.clone()]),
                            ..fix.clone()
                        });
                    }
                }
            }
        }
        fixes
    }
}

fn check(root: &Root, files: &Files) -> Option<Report> {
    let Grammar { reading, map, inputs } = Grammar::read(root, files)?;
    let analysis = Analysis::new(reading);
    let mut problems: Vec<_> = analysis.diagnostics.iter().collect();
    problems.sort_by_key(|it| !it.is_error());
    let findings =
        problems.into_iter().take(SHOWN).filter_map(|it| finding(it, &analysis, &map)).collect();
    Some(Report { root: root.clone(), inputs, findings, races: races(&analysis) })
}

/// The report of a check that gave nothing, so that it is not started again for the same text.
fn failed(root: Root, files: &Files) -> Report {
    let message = "foretell could not check this grammar; `foretell check` may tell why".to_owned();
    let diagnostic = Diagnostic::new_simple(Range::default(), message);
    let findings = vec![Finding { path: root.path.clone(), diagnostic, fixes: Vec::new() }];
    let inputs = vec![(root.path.clone(), files.text(&root.path).ok())];
    Report { root, inputs, findings, races: None }
}

fn finding(problem: &foretell_core::Diagnostic, analysis: &Analysis, map: &Map) -> Option<Finding> {
    let sources = &analysis.sources;
    let ((page, bytes), message) = (map.bytes(sources, problem.at)?, problem.message(sources));
    let related = message.labels.iter().filter_map(|(at, label)| {
        Some(DiagnosticRelatedInformation {
            location: map.locate(sources, *at)?,
            message: label.clone(),
        })
    });
    let diagnostic = Diagnostic {
        range: page.lines.range(bytes),
        severity: Some(if problem.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        source: Some("foretell".to_owned()),
        message: message.to_string(),
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..Diagnostic::default()
    };
    Some(Finding { path: page.path.clone(), diagnostic, fixes: fixes::of(problem, analysis, map) })
}

fn races(analysis: &Analysis) -> Option<Races> {
    let (ll, plain) = (analysis.ll.as_ref()?, analysis.plain.as_ref()?);
    let mut races = BTreeMap::<usize, foretell_core::TerminalSet>::new();
    for nonterminal in ll.nonterminals.iter().filter(|it| !it.races.is_empty()) {
        races.entry(plain.rules[nonterminal.rule].written).or_default().add(&nonterminal.raced());
    }
    let named = |(rule, set): (usize, _)| {
        (analysis.written.rules[rule].name.text.clone(), plain.names(&set))
    };
    Some(races.into_iter().map(named).collect())
}
