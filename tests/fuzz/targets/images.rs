//! No PRINT USING image may panic the machine, whatever is printed through it.
#![no_main]

use timeshare_basic::{Dialect, Machine, Settings, Stop};

/// How each dialect with images prints `ITEMS` through `IMAGE`.
const PROGRAMS: [(&str, &str); 4] = [
    ("common", "10 PRINT USING \"IMAGE\";ITEMS"),
    ("nosve", "PRINT USING \"IMAGE\";ITEMS"),
    ("os3", "10 PRINT USING \"IMAGE\",ITEMS\n20 END"),
    ("ibm", "10 PRINT USING 20,ITEMS\n20 :IMAGE\n30 END"),
];

const ITEMS: [&str; 8] = [
    "0", "-1", ".5", "999.9999", "-1E-30", "1E30", "\"\"", "\"TEXT\"",
];

libfuzzer_sys::fuzz_target!(|input: (u8, [u8; 3], &str)| {
    let (choice, items, image) = input;
    let (name, program) = PROGRAMS[usize::from(choice) % PROGRAMS.len()];
    let items = items.map(|item| ITEMS[usize::from(item) % ITEMS.len()]);
    let source = program
        .replace("ITEMS", &items.join(","))
        .replace("IMAGE", &image.replace(['"', '\n', '\r'], ""));
    let dialect = Dialect::named(name).expect("a dialect of this name");
    let mut machine = Machine::new(dialect, source, Settings::default());
    for _ in 0..1000 {
        if let Stop::Finished(_) = machine.run(100_000) {
            return;
        }
        machine.take_output();
    }
    panic!("one statement ran without end");
});
