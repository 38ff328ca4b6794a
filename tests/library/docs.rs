//! The column reference is written from the schemas. `LOTWISE_UPDATE_DOCS=1` rewrites it.

use lotwise::internal::catalogue::{ABOUT_KINDS, column_reference};

const MARK: &str = "<!-- The rest of this page is written from the schemas. -->\n";

#[test]
fn each_kinds_page_lists_its_columns() {
    for about in ABOUT_KINDS {
        let path = format!("{}/docs/{}.md", env!("CARGO_MANIFEST_DIR"), about.name);
        let page = std::fs::read_to_string(&path).unwrap();
        let expected =
            format!("{}{MARK}{}", page.split_once(MARK).unwrap().0, column_reference(about.name));
        if std::env::var_os("LOTWISE_UPDATE_DOCS").is_some() {
            std::fs::write(&path, &expected).unwrap();
        } else {
            assert!(
                page == expected,
                "{path} is out of date: run the tests with LOTWISE_UPDATE_DOCS=1"
            );
        }
    }
}
