//! No text may panic anything that reads a program. The first byte picks the dialect.
#![no_main]

use timeshare_basic::{Dialect, Renumbering, check, check_line, list_line, renumber};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choice, text @ ..] = bytes else { return };
    let dialect = Dialect::all()[usize::from(*choice) % Dialect::all().len()];
    let source = String::from_utf8_lossy(text);
    let mut faults = check(dialect, &source);
    for line in source.lines() {
        faults.extend(check_line(dialect, line));
        list_line(dialect, line);
    }
    let (first, step, from) = (100, 10, 0);
    faults.extend(renumber(dialect, &source, Renumbering { first, step, from }).err());
    for fault in faults {
        assert!(fault.text.get(fault.span.clone()).is_some(), "{fault:?}");
    }
});
