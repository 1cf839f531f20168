//! The `10,20-30 "text"` that LIST and DELETE take.

use std::ops::RangeInclusive;

use crate::fault::Fault;

/// Each line is tried against each range, on an I/O thread.
const MOST_RANGES: usize = 100;

/// Why a selection cannot be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SelectionError {
    #[error("BA003 INVALID LINE RANGE")]
    Range,
    #[error("BA004 INVALID SEARCH STRING")]
    Search,
}

impl From<SelectionError> for Fault {
    fn from(error: SelectionError) -> Self {
        Self::refused(error)
    }
}

/// Some lines of a program.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Selection {
    ranges: Vec<RangeInclusive<u32>>,
    search: String,
}

impl Selection {
    pub fn range(range: RangeInclusive<u32>) -> Self {
        Self {
            ranges: vec![range],
            search: String::new(),
        }
    }

    /// No line list means every line.
    pub fn parse(text: &str) -> Result<Self, SelectionError> {
        let (list, quoted) = text.split_at(text.find('"').unwrap_or(text.len()));
        let list = list.trim();
        let ranges = if list.is_empty() {
            vec![0..=u32::MAX]
        } else {
            list.split(',').map(parse_range).collect::<Result<_, _>>()?
        };
        if ranges.len() > MOST_RANGES {
            return Err(SelectionError::Range);
        }
        let search = parse_search(quoted.trim_end())?;
        Ok(Self { ranges, search })
    }

    pub fn includes(&self, number: u32, text: &str) -> bool {
        self.ranges.iter().any(|range| range.contains(&number)) && text.contains(&self.search)
    }

    /// A range that holds every selected line.
    pub fn bounds(&self) -> RangeInclusive<u32> {
        let first = self.ranges.iter().map(|range| *range.start()).min();
        let last = self.ranges.iter().map(|range| *range.end()).max();
        first.unwrap_or(0)..=last.unwrap_or(0)
    }
}

/// `20`, `20-30`, `20-` or `-30`.
pub(crate) fn parse_range(text: &str) -> Result<RangeInclusive<u32>, SelectionError> {
    let (first, last) = match text.split_once('-').map(|(a, b)| (a.trim(), b.trim())) {
        None => (parse_number(text)?, parse_number(text)?),
        Some(("", last)) => (0, parse_number(last)?),
        Some((first, "")) => (parse_number(first)?, u32::MAX),
        Some((first, last)) => (parse_number(first)?, parse_number(last)?),
    };
    if first > last {
        return Err(SelectionError::Range);
    }
    Ok(first..=last)
}

pub(crate) fn parse_number(text: &str) -> Result<u32, SelectionError> {
    text.trim().parse().map_err(|_| SelectionError::Range)
}

fn parse_search(quoted: &str) -> Result<String, SelectionError> {
    let Some(rest) = quoted.strip_prefix('"') else {
        return Ok(String::new());
    };
    match rest.strip_suffix('"') {
        // An empty string would match every line, which DELETE must not do by accident.
        Some(inner) if !inner.is_empty() && !inner.replace("\"\"", "").contains('"') => {
            Ok(inner.replace("\"\"", "\""))
        }
        _ => Err(SelectionError::Search),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(selection: &str) -> Result<Vec<u32>, SelectionError> {
        let selection = Selection::parse(selection)?;
        let lines = [(10, "A=1"), (20, "PRINT \"A\""), (30, "B=A"), (40, "END")];
        let chosen = lines
            .iter()
            .filter(|(n, text)| selection.includes(*n, text));
        Ok(chosen.map(|line| line.0).collect())
    }

    #[test]
    fn lists_and_searches_combine() {
        assert_eq!(chosen(""), Ok(vec![10, 20, 30, 40]));
        assert_eq!(chosen("40, 15 - 25"), Ok(vec![20, 40]));
        assert_eq!(chosen("-10,30-"), Ok(vec![10, 30, 40]));
        assert_eq!(chosen("20-40 \"A\""), Ok(vec![20, 30]));
        assert_eq!(chosen(r#""""A""""#), Ok(vec![20]));
    }

    #[test]
    fn faults_get_their_codes() {
        for text in ["30-10", "X", "10,,20", "-", "99999999999"] {
            assert_eq!(chosen(text), Err(SelectionError::Range), "{text}");
        }
        for text in ["\"A", "\"", "\"\"", "\"A\"B\"", "\"A\" 10"] {
            assert_eq!(chosen(text), Err(SelectionError::Search), "{text}");
        }
    }
}
