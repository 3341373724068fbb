//! What the pages say, and where their links lead.

use crate::site::{Site, WORKSHOP, between, text};

/// Each link of a section as `text -> target`.
fn links(section: &str) -> Vec<String> {
    let link = |link: &str| {
        let href = between(link, "href=\"", "\"").next().unwrap();
        format!("{} -> {href}", text(link.split_once('>').unwrap().1))
    };
    between(section, "<a ", "</a>").map(link).collect()
}

#[test]
fn attributes_are_in_the_order_of_part_21() {
    let section = Site::of(WORKSHOP).section("workshop/entity.jigsaw.html", "attributes");
    let rows: Vec<_> = between(&section, "<tr", "</tr>").map(text).collect();
    let expected = [
        "1 name from tool label What it is called.",
        "2 remark from tool STRING(80) Redeclared in saw; first tool.note : STRING(80)",
        "3 reach from tool size := teeth * 2 Written as * , since it is derived in saw; first tool.reach : size",
        "4 hand from tool grip",
        "5 watts from powered NUMBER",
        "6 match from powered BOOLEAN In Rust r#match",
        "7 teeth from saw INTEGER",
        "8 spare from saw OPTIONAL saw",
        "9 stroke size",
    ];
    assert_eq!(rows, expected);
    assert!(
        text(&section)
            .ends_with("#1=JIGSAW(name, remark, *, hand, watts, match, teeth, spare, stroke);")
    );
}

#[test]
fn an_entity_names_its_relatives_and_users() {
    let site = Site::of(WORKSHOP);
    let read = |page: &str, id| text(&site.section(&format!("workshop/entity.{page}.html"), id));
    assert_eq!(
        read("tool", "subtypes"),
        "At most one of drill saw Others powered"
    );
    assert_eq!(read("furniture", "subtypes"), "Only together bench stool");
    assert_eq!(read("jigsaw", "supertypes"), "powered saw Further up tool");
    assert_eq!(
        read("bench", "selects"),
        "holding wider_holding Through nested SELECTs anything"
    );
    assert_eq!(
        read("saw", "selects"),
        "As a subtype of tool holding wider_holding Through nested SELECTs anything"
    );
    assert_eq!(
        read("saw", "referrers"),
        "saw.spare Through a supertype or a SELECT tool 1 attribute"
    );
    assert_eq!(
        read("saw", "inverse"),
        "benches from tool SET [0:1] OF bench FOR bench.tools racks BAG OF bench FOR bench.tools"
    );
    assert_eq!(read("jigsaw", "rules"), "Inherited saw: wr1 wr2 tool: ur1");
    assert_eq!(read("bench", "constraints"), "few_benches");
    assert_eq!(
        text(&site.section("stock/function.is_known.html", "mentions")),
        "saw"
    );
}

#[test]
fn names_are_those_of_the_root() {
    let site = Site::of(WORKSHOP);
    let material = text(&site.read("stock/entity.material.html"));
    assert!(material.contains("Material when generated from workshop"));
    let offcut = site.read("stock/entity.offcut.html");
    assert!(!offcut.contains("class=\"note\""));

    site.write(&["workshop", "-I", "."]);
    let material = text(&site.read("stock/entity.material.html"));
    assert!(material.contains("Rust Material Part 21 STUFF Source a.exp"));
    let offcut = text(&site.read("stock/entity.offcut.html"));
    assert!(offcut.contains("workshop does not import this entity"));
    assert!(offcut.contains("when generated from stock"));
}

#[test]
fn source_links_follow_the_scopes() {
    let site = Site::of(WORKSHOP);
    let read = |page: &str, id| links(&site.section(&format!("workshop/{page}.html"), id));
    let expected = [
        "wr1 -> #where.wr1",
        "teeth -> entity.saw.html#attribute.teeth",
        "is_known -> ../stock/function.is_known.html",
        "name -> entity.tool.html#attribute.name",
        "hand -> entity.tool.html#attribute.hand",
        "left -> type.grip.html",
        "wr2 -> #where.wr2",
        "'POWERED' -> entity.powered.html",
        "'WORKSHOP.BENCH.TOOLS' -> entity.bench.html#attribute.tools",
        "tool -> entity.tool.html",
        "ur1 -> entity.tool.html#unique.ur1",
    ];
    assert_eq!(read("entity.saw", "rules"), expected);
    assert_eq!(
        read("function.count", "definition"),
        ["saw -> entity.saw.html", "twice -> function.count.html"]
    );
    assert_eq!(read("type.grip", "definition"), [""; 0]);
    assert_eq!(
        read("entity.furniture", "definition"),
        ["stuff -> ../stock/entity.material.html"]
    );
}

#[test]
fn a_name_links_to_what_the_checker_found() {
    let site = Site::of(
        "SCHEMA s;
        ENTITY width; END_ENTITY;
        ENTITY coil; size : NUMBER; END_ENTITY;
        ENTITY strip SUBTYPE OF (coil); SELF\\coil.size : INTEGER; END_ENTITY;
        FUNCTION f (x : GENERIC : width) : GENERIC : width; RETURN (x); END_FUNCTION;
        END_SCHEMA;",
    );
    let strip = links(&site.section("s/entity.strip.html", "definition"));
    assert_eq!(
        strip,
        [
            "coil -> entity.coil.html",
            "coil -> entity.coil.html",
            "size -> entity.coil.html#attribute.size"
        ]
    );
    // A type label is not the entity of that name.
    let function = links(&site.section("s/function.f.html", "definition"));
    assert_eq!(function, [""; 0]);
}

#[test]
fn a_definition_is_its_source_without_tagged_remarks() {
    let section = Site::of(WORKSHOP).section("workshop/entity.tool.html", "definition");
    assert!(text(&section).contains("ANDOR powered); name : label; note : OPTIONAL STRING(80);"));
    assert_eq!(section.lines().count(), 10);
}

#[test]
fn a_large_select_is_summarised_but_complete() {
    let names: Vec<_> = (0..200).map(|number| format!("e{number}")).collect();
    let entities: String = names
        .iter()
        .map(|name| format!("ENTITY {name}; END_ENTITY;"))
        .collect();
    let site = Site::of(&format!(
        "SCHEMA a; TYPE s = SELECT ({}); END_TYPE; {entities} END_SCHEMA;",
        names.join(",")
    ));
    let diagram = site.section("a/type.s.html", "diagram");
    let members = site.section("a/type.s.html", "members");
    assert_eq!(diagram.matches("\"symbol entity").count(), 11);
    assert_eq!(
        links(&diagram).last().unwrap(),
        "189 more… -> type.s.html#members"
    );
    let (open, folded) = members.split_once("<details>").unwrap();
    assert_eq!(links(open).len(), 12);
    assert_eq!(links(folded).len(), 188);
    let overview = site.read("index.html");
    assert!(overview.contains("too large for one diagram"));
    assert!(!site.path("a/diagram.svg").exists());
}

#[test]
fn text_stays_text() {
    let site = Site::of(&include_str!("hostile.exp").replace("quoted", "quo\u{202e}\u{1b}ted"));
    for (name, content) in site.files() {
        for markup in [
            "<img",
            "<script>",
            "<svg onload",
            "<b>bold",
            "href=\"javascript",
            "\u{202e}",
            "\u{1b}",
        ] {
            assert!(!content.contains(markup), "{markup} in {name}");
        }
    }
    let remark =
        "<img src=x onerror=\"window.hacked = 3\"> &amp; \"quo\u{fffd}\u{fffd}ted\" ]]> <!--";
    assert!(text(&site.read("con-2/entity.index.html")).contains(remark));
    let index = site.read("search.js");
    let index: serde_json::Value =
        serde_json::from_str(between(&index, "searchIndex = ", ";\n").next().unwrap()).unwrap();
    assert_eq!(index[0][3][0][3], remark);
    roxmltree::Document::parse(&site.read("con-2/diagram.svg")).unwrap();
}

#[test]
fn every_link_leads_to_a_file_and_an_anchor_of_the_site() {
    assert_links_lead_somewhere(&Site::of(WORKSHOP));
    assert_links_lead_somewhere(&Site::named("iso10303_mim"));
    assert_links_lead_somewhere(&Site::named("iso10303_arm"));
}

fn assert_links_lead_somewhere(site: &Site) {
    let files = site.files();
    let mut count = 0;
    for (name, content) in &files {
        if !name.ends_with(".html") && !name.ends_with(".svg") {
            continue;
        }
        let addresses = between(content, " href=\"", "\"").chain(between(content, " src=\"", "\""));
        for address in addresses.filter(|&address| address != "data:,") {
            let (path, anchor) = address.split_once('#').unwrap_or((address, ""));
            let Some(target) = files.get(&resolve(name, path)) else {
                panic!("no file for {address} in {name}");
            };
            let has_anchor = anchor.is_empty() || target.contains(&format!(" id=\"{anchor}\""));
            assert!(has_anchor, "no anchor for {address} in {name}");
            count += 1;
        }
    }
    assert!(count > 10 * files.len());
}

/// The file that a relative path in `page` leads to. A site is at most one folder deep.
fn resolve(page: &str, path: &str) -> String {
    if path.is_empty() {
        return page.to_owned();
    }
    let Some((folder, _)) = page.split_once('/') else {
        return path.to_owned();
    };
    match path.strip_prefix("../") {
        Some(from_top) => from_top.to_owned(),
        None => format!("{folder}/{path}"),
    }
}
