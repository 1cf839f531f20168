use timeshare_store::AccountChange;

use super::{pupils, sheet};

/// Each account as `USER/CODE`, or the faults.
fn enrol(text: &str) -> Result<String, String> {
    let (terms, taken) = (AccountChange::default(), ["ADMIN".to_owned()].into());
    let pupils = pupils::enrol(&sheet::read(text)?, &terms, &taken).map_err(|f| f.join("\n"))?;
    let shown = pupils.into_iter().map(|pupil| {
        let code = pupil.account.settings.code.unwrap_or_default();
        format!("{}/{code}", pupil.account.name)
    });
    Ok(shown.collect::<Vec<_>>().join(" "))
}

#[test]
fn every_usual_form_gives_the_same_class() {
    for text in [
        "user,account\nalice,7a\nbob,7b\n",
        "User-ID;ACCT\nALICE;7A\n;\n\nBOB;7B\n;\n",
        "Class\tUsername\tNotes\n7A\talice\tlate, twice; sorry\n7B\tbob\n",
        "sep=;\nuser;account\nalice;7a\nbob;7b\n",
        "Class list,\n,\nuser,account\nalice,7a\nuser,account\nbob,7b\n",
        "\"user\", \"account\",\n \"alice\" ,\u{a0}7a,\nbob\u{200b},“7b”,\n",
        ",name,group\n1,Alice,7A\n2,Bob,7B\n",
        "user|account|class\nalice|7a|Year 7\nbob|7b|Year 7\n",
    ] {
        assert_eq!(enrol(text).as_deref(), Ok("ALICE/7A BOB/7B"), "{text}");
    }
    assert_eq!(enrol("alice\nbob\n").as_deref(), Ok("ALICE/ BOB/"));
}

#[test]
fn user_ids_are_made_from_names_if_there_are_none() {
    for text in [
        "Name\nZoë O'Example\n",
        "Surname,First name\nO'Example,Zoë\n",
        "name,id\n\"O'Example, Zoë\",17\n",
    ] {
        assert_eq!(enrol(text).as_deref(), Ok("ZOEOEXAMPLE/"), "{text}");
    }
}

#[test]
fn every_fault_is_given_with_its_line() {
    let text = "user,account,storage\n\nalice\n9lives\n\nALICE\nadmin\n,7a\nbob,Year 7\ncy,,big\n";
    let faults = enrol(text).unwrap_err();
    let starts = [
        "line 4: \"9lives\" is not a user-id",
        "line 6: ALICE is also on line 3",
        "line 7: user ADMIN already exists",
        "line 8: the user-id is blank",
        "line 9: \"Year 7\" is not an account code",
        "line 10: \"big\" is not a size",
    ];
    assert_eq!(faults.lines().count(), starts.len(), "{faults}");
    for (fault, start) in faults.lines().zip(starts) {
        assert!(fault.starts_with(start), "{fault}");
    }
}

#[test]
fn a_roster_that_cannot_be_understood_is_not_guessed_at() {
    for (text, cause) in [
        ("", "names nobody"),
        ("user,account\n", "names nobody"),
        ("alice,7a\nbob,7b\n", "no column is headed"),
        ("user,login\na,b\n", "repeats"),
        (
            "name,account\nExample, Alice,7a\n",
            "line 2 has more values",
        ),
        ("user,name\nalice,\"Alice\nbob,Bob\n", "is a quote missing"),
    ] {
        assert!(enrol(text).unwrap_err().contains(cause), "{text}");
    }
}
