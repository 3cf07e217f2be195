//! The Markdown table of results.

use std::time::Duration;

/// The measurements of one workload.
pub struct Column {
    /// The workload's name.
    pub heading: String,
    /// The size of its inputs together.
    pub bytes: usize,
    /// Each contestant's best time. The first is the baseline, so there is at least one.
    pub times: Vec<(&'static str, Duration)>,
}

impl Column {
    fn ratio(&self, name: &str) -> String {
        match self.times.iter().find(|(other, _)| *other == name) {
            Some((_, time)) => format!("{:.2}", time.div_duration_f64(self.times[0].1)),
            None => String::new(),
        }
    }

    fn baseline_speed(&self) -> String {
        let megabytes = self.bytes as f64 / 1e6;
        format!("{:.0}", megabytes / self.times[0].1.as_secs_f64())
    }
}

/// Lays out a row per contestant, then each workload's baseline and its absolute speed.
pub fn render(columns: &[Column]) -> String {
    let mut names = Vec::new();
    for &(name, _) in columns.iter().flat_map(|column| &column.times) {
        if !names.contains(&name) {
            names.push(name);
        }
    }

    let row = |label: &str, cell: &dyn Fn(&Column) -> String| {
        let mut line = format!("| {label:13} |");
        for column in columns {
            let width = column.heading.len().max(column.times[0].0.len());
            line += &format!(" {:>width$} |", cell(column));
        }
        line + "\n"
    };
    let mut table = row("", &|column| column.heading.clone());
    table += &row("---", &|_| "--:".into());
    for name in names {
        table += &row(name, &|column| column.ratio(name));
    }
    table += &row("baseline", &|column| column.times[0].0.into());
    table + &row("baseline MB/s", &Column::baseline_speed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_against_each_columns_first_contestant() {
        let column = |heading: &str, times: [(&'static str, u64); 2]| Column {
            heading: heading.into(),
            bytes: 2_000_000,
            times: times.map(|(n, ms)| (n, Duration::from_millis(ms))).into(),
        };
        let columns =
            [column("left", [("a", 10), ("b", 15)]), column("right", [("c", 40), ("b", 10)])];
        let expected = "\
|               | left | right |
| ---           |  --: |   --: |
| a             | 1.00 |       |
| b             | 1.50 |  0.25 |
| c             |      |  1.00 |
| baseline      |    a |     c |
| baseline MB/s |  200 |    50 |
";
        assert_eq!(render(&columns), expected);
    }
}
