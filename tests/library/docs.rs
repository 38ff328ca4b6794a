//! The lists of columns and methods, and the page's list of kinds, are written from the code.
//! `LOTWISE_UPDATE_DOCS=1` rewrites them.

use lotwise::internal::catalogue::{
    ABOUT_KINDS, column_reference, export_reference, kinds_json, method_reference, rule_reference,
};

const MARK: &str = "<!-- The rest of this page is written from the code. -->\n";

fn assert_holds(file: &str, expected: impl FnOnce(&str) -> String) {
    let path = format!("{}/{file}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap();
    let expected = expected(&text);
    if std::env::var_os("LOTWISE_UPDATE_DOCS").is_some() {
        std::fs::write(&path, &expected).unwrap();
    } else {
        assert!(
            text == expected,
            "{path} is out of date: run the tests with LOTWISE_UPDATE_DOCS=1"
        );
    }
}

fn assert_ends_with(name: &str, written: &str) {
    assert_holds(&format!("docs/{name}.md"), |page| {
        format!("{}{MARK}{written}", page.split_once(MARK).unwrap().0)
    });
}

#[test]
fn the_page_knows_each_kind_with_its_examples_and_steps() {
    assert_holds("src/protocol/kinds.json", |_| kinds_json());
}

#[test]
fn each_kinds_page_lists_its_columns() {
    for about in ABOUT_KINDS {
        assert_ends_with(about.name, &column_reference(about.name));
    }
}

#[test]
fn the_page_of_methods_lists_them_all() {
    assert_ends_with("methods", &method_reference());
}

#[test]
fn each_kind_has_each_rule_of_the_plant_or_a_reason_to_lack_it() {
    assert_ends_with("kinds", &rule_reference().unwrap());
}

#[test]
fn the_page_of_exports_lists_their_tables() {
    assert_ends_with("exports", &export_reference());
}
