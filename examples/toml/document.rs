//! TOML's values, and its rules on which table may be added to.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// With the grammar's limit on nesting, this keeps a value shallow enough to drop and to print.
const LONGEST_KEY: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Value {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    /// A date, a time or both.
    Moment(String),
    Array(Vec<Value>),
    Table(Table),
    /// The tables of `[[key]]`.
    Tables(Vec<Table>),
}

#[derive(Debug, PartialEq)]
pub struct Table {
    pub entries: BTreeMap<String, Value>,
    origin: Origin,
}

/// How a table came to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Header,
    /// As the `a` of `[a.b]`.
    Passed,
    /// As the `a` of `a.b = 1`.
    Dotted,
    Inline,
}

pub struct Key {
    path: Vec<String>,
    last: String,
}

impl Key {
    pub fn new(mut path: Vec<String>) -> Result<Self, String> {
        if path.len() > LONGEST_KEY {
            return Err(format!("a key may have at most {LONGEST_KEY} parts"));
        }
        Ok(Self { last: path.pop().unwrap_or_default(), path })
    }
}

fn taken(name: &str) -> String {
    format!("the key {name:?} is already defined")
}

impl Table {
    pub fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    pub fn set(&mut self, key: Key, value: Value) -> Result<(), String> {
        match self.descend(&key.path, Origin::Dotted)?.entries.entry(key.last) {
            Entry::Vacant(entry) => _ = entry.insert(value),
            Entry::Occupied(entry) => return Err(taken(entry.key())),
        }
        Ok(())
    }

    /// The table at the end of a path, which a header passes or a dotted key does.
    fn descend(&mut self, path: &[String], way: Origin) -> Result<&mut Self, String> {
        path.iter().try_fold(self, |table, name| {
            match table.entries.entry(name.clone()).or_insert_with(|| Value::Table(Self::new(way)))
            {
                Value::Table(inner)
                    if inner.origin == way
                        || way == Origin::Passed && inner.origin != Origin::Inline =>
                {
                    Ok(inner)
                }
                Value::Tables(all) if way == Origin::Passed => {
                    all.last_mut().ok_or_else(|| taken(name))
                }
                _ => Err(taken(name)),
            }
        })
    }
}

/// A document as far as it has been read.
pub struct Document {
    pub root: Table,
    /// The key of the latest header.
    current: Vec<String>,
}

impl Document {
    pub fn new() -> Self {
        Self { root: Table::new(Origin::Header), current: Vec::new() }
    }

    pub fn set(&mut self, key: Key, value: Value) -> Result<(), String> {
        self.root.descend(&self.current, Origin::Passed)?.set(key, value)
    }

    pub fn open_table(&mut self, key: Key) -> Result<(), String> {
        match self.enter(&key, Value::Table(Table::new(Origin::Passed)))? {
            Value::Table(Table { origin: origin @ Origin::Passed, .. }) => *origin = Origin::Header,
            _ => return Err(taken(&key.last)),
        }
        Ok(())
    }

    pub fn push_table(&mut self, key: Key) -> Result<(), String> {
        match self.enter(&key, Value::Tables(Vec::new()))? {
            Value::Tables(all) => all.push(Table::new(Origin::Header)),
            _ => return Err(taken(&key.last)),
        }
        Ok(())
    }

    /// Makes a header's key the current one, and gives what it names.
    fn enter(&mut self, key: &Key, if_new: Value) -> Result<&mut Value, String> {
        self.current = key.path.iter().chain([&key.last]).cloned().collect();
        let parent = self.root.descend(&key.path, Origin::Passed)?;
        Ok(parent.entries.entry(key.last.clone()).or_insert(if_new))
    }
}
