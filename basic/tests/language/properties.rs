//! Properties of all programs, tried on the golden programs and on seeded mutations of them.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use timeshare_basic::{
    Dialect, Halt, Renumbering, Severity, Stop, check, check_line, compile_listing, list_line,
    renumber, tidy,
};

use crate::golden::{Case, cases};
use crate::host::machine;

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` widen the search.
fn config(cases: u32) -> Config {
    let given = Config {
        failure_persistence: None,
        ..Config::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_some() {
        given
    } else {
        Config {
            cases,
            rng_seed: RngSeed::Fixed(1),
            ..given
        }
    }
}

fn all_cases() -> &'static [Case] {
    static ALL: std::sync::OnceLock<Vec<Case>> = std::sync::OnceLock::new();
    ALL.get_or_init(|| {
        Dialect::all()
            .iter()
            .flat_map(|dialect| cases(dialect.name))
            .collect()
    })
}

/// The cases that end by themselves, and soon.
fn brief_cases() -> impl Iterator<Item = &'static Case> {
    let is_brief = |case: &&Case| {
        let (mut machine, mut host) = (machine(&case.dialect, &case.source), case.host.clone());
        host.patience = Some(300_000);
        host.drive(&mut machine, 10_000);
        !host.transcript.contains("TIME UP")
    };
    all_cases().iter().filter(is_brief)
}

#[test]
fn the_size_of_a_slice_changes_nothing() {
    for case in brief_cases() {
        let whole = case.result(&case.source, 100_000);
        for fuel in [1, 37] {
            assert_eq!(
                case.result(&case.source, fuel),
                whole,
                "with {fuel} fuel:\n{}",
                case.source
            );
        }
    }
}

/// A result without the system's messages, which name lines.
fn printed(case: &Case, source: &str) -> String {
    case.result(source, 100_000)
        .lines()
        .filter(|line| !line.starts_with("! "))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn renumbering_and_listing_preserve_behaviour() {
    let mut compared = 0;
    // ERL prints line numbers, and a deck's data cards are no part of its listing.
    let is_comparable = |case: &&Case| {
        let source = case.source.to_uppercase();
        !source.contains("ERL") && !source.lines().any(|line| line.starts_with('?'))
    };
    for case in brief_cases().filter(is_comparable) {
        let dialect = Dialect::named(&case.dialect).unwrap();
        // RENUMBER refuses a faulty line even where a run ignores it, as after IBM's END.
        let lines = tidy(dialect, &case.source).0;
        let own_faults = lines.lines().filter_map(|line| check_line(dialect, line));
        if own_faults
            .chain(check(dialect, &case.source))
            .any(|diagnostic| diagnostic.severity != Severity::Warning)
        {
            continue;
        }
        let listed: Vec<_> = lines
            .lines()
            .map(|line| list_line(dialect, line).into_owned())
            .collect();
        let relisted: Vec<_> = listed
            .iter()
            .map(|line| list_line(dialect, line).into_owned())
            .collect();
        let renumbered = renumber(
            dialect,
            &case.source,
            Renumbering {
                first: 1,
                step: 1,
                from: 0,
            },
        )
        .unwrap_or_else(|refusal| panic!("{refusal}\n{}", case.source));
        let expected = printed(case, &case.source);
        assert_eq!(printed(case, &renumbered), expected, "{renumbered}");
        // LIST shows a Series 16 constant to six digits, so only a listing is sure to list as itself.
        assert_eq!(
            printed(case, &relisted.join("\n")),
            printed(case, &listed.join("\n")),
            "{}",
            case.source
        );
        compared += 1;
    }
    assert!(compared > 0);
}

/// Tries all that can be done with a text. Only a panic fails.
fn exercise(dialect: &'static Dialect, source: &str, case: &Case) {
    for diagnostic in check(dialect, source)
        .into_iter()
        .chain(source.lines().filter_map(|line| check_line(dialect, line)))
    {
        assert!(
            diagnostic.text.get(diagnostic.span.clone()).is_some(),
            "{diagnostic:?}"
        );
    }
    source
        .lines()
        .for_each(|line| drop(list_line(dialect, line)));
    drop((
        compile_listing(dialect, source),
        renumber(
            dialect,
            source,
            Renumbering {
                first: 5,
                step: 5,
                from: 0,
            },
        ),
    ));
    let (mut machine, mut host) = (machine(dialect.name, source), case.host.clone());
    host.patience = Some(50_000);
    host.drive(&mut machine, 5_000);
    drop(machine.variables());
    machine.immediate(
        source
            .lines()
            .last()
            .unwrap_or("")
            .trim_start_matches(|c: char| c.is_ascii_digit()),
    );
    host.drive(&mut machine, 5_000);
    machine.resume();
    host.drive(&mut machine, 5_000);
    machine.halt(Halt::Abandoned);
    assert!(matches!(host.drive(&mut machine, 5_000), Stop::Finished(_)));
    assert!(
        !host.transcript.contains("the machine cannot"),
        "{}",
        host.transcript
    );
}

const SPLINTERS: &[&str] = &[
    "", "(", ")", ",", ":", ";", "\"", "#", "$", "%", "-", "=", "0", "1E38", "99999", "-1", "A",
    "A$", "A(", "()", "é", "↑", "\n", " ", "FNA",
];

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn no_mutation_of_a_program_panics(
        (case, donor) in any::<(Index, Index)>(),
        edits in prop::collection::vec((any::<(Index, Index)>(), 0..4_usize, select(SPLINTERS), any::<bool>()), 1..4),
    ) {
        let case = case.get(all_cases());
        let kin: Vec<_> = all_cases().iter().filter(|other| other.dialect == case.dialect).collect();
        let words: Vec<_> = donor.get(&kin).source.split_inclusive([' ', '\n', ',', '(']).chain([""]).collect();
        let mut source = case.source.clone();
        for ((place, word), cut, splinter, borrows) in edits {
            let start = source.floor_char_boundary(place.index(source.len() + 1));
            source.replace_range(start..source.floor_char_boundary(start + cut), if borrows { words[word.index(words.len())] } else { splinter });
        }
        exercise(Dialect::named(&case.dialect).unwrap(), &source, case);
    }

    #[test]
    fn no_program_panics_in_another_dialect(case in any::<Index>(), dialect in select(Dialect::all())) {
        let case = case.get(all_cases());
        exercise(dialect, &case.source, case);
    }

    #[test]
    fn no_text_panics_a_parser(text in "(10 )?(PRINT|IF|DATA|MAT|DEF FN|CALL)?\\PC{0,24}", dialect in select(Dialect::all())) {
        exercise(dialect, &text, &all_cases()[0]);
    }
}
