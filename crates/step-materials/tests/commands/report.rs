//! What `report` writes. How the page looks is tested in `tests/materials` of the repository.

use crate::{CERTIFICATE, Desk, HEADER};

fn page(rows: &str) -> String {
    let desk = Desk::importing(format!("{HEADER}\n{rows}"));
    desk.succeed(&["report", "table.stp", "-o", "page.html"]);
    desk.read("page.html")
}

#[test]
fn values_outside_their_limits_are_counted_and_marked() {
    let page = page("p,,a,1,1,2,MPa,\np,,b,0.5,1,2,MPa,\np,,c,3,,2,MPa,\np,,d,9,,,MPa,");
    assert!(page.contains("2 values are outside their limits, of 3 checked."));
    assert_eq!(page.matches("class=\"outside\"").count(), 2);
    assert!(page.contains("<a href=\"#v1\">p: b = 0.5 MPa, min 1, max 2: below minimum</a>"));
}

#[test]
fn a_result_that_leaves_the_verdict_open_is_no_pass() {
    let sound = "p,C,,0.1,,0.2,%,\n";
    assert!(page(sound).contains("class=\"summary pass\""));
    let page = page(&format!("{sound}p,S,,<0.05,,0.025,%,"));
    assert!(page.contains("class=\"summary none\""));
    assert!(page.contains("1 value has limits, but no number that settles it."));
}

#[test]
fn a_property_is_plotted_if_it_has_several_temperatures() {
    let page =
        page("p,,E,210,,,GPa,20\np,,E,190000,,,MPa,200\np,,Rm,500,,,MPa,20\np,,Rm,510,,,MPa,20");
    assert_eq!(page.matches("<figure>").count(), 1);
    assert!(page.contains("<figcaption>E against temperature</figcaption>"));
    assert!(page.contains("<title>190 at 200</title>"));
}

#[test]
fn extreme_numbers_give_a_plot_of_finite_coordinates() {
    for (first, second) in [
        ("0", "0"),
        ("-1e308", "1e308"),
        ("1e-320", "2e-320"),
        ("1", "1.0000000001"),
    ] {
        let page = page(&format!("p,,E,{first},,,GPa,20\np,,E,{second},,,GPa,200"));
        assert!(
            !page.contains("NaN") && !page.contains("inf"),
            "{first} and {second}"
        );
    }
}

#[test]
fn a_damaged_file_gets_no_report() {
    let desk = Desk::importing(CERTIFICATE);
    desk.save("cut.stp", &desk.read("table.stp")[..2000]);
    assert_eq!(desk.run(&["report", "cut.stp", "-o", "page.html"]).code, 1);
    assert!(!desk.has("page.html"));
}
