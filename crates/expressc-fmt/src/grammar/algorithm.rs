//! Constants, functions, procedures and global rules (9.4 to 9.6).

use expressc_syntax::Kind;

use super::data_type::{breakable_type, typed_names};
use super::entity::where_clause;
use super::expression::value;
use super::schema::{declaration, is_declaration};
use super::statement::statements;
use super::{HANGING, bracketed, close, name, names, section, semicolon};
use crate::layout::{Break, Gap, Layout};

/// 195 `constant_decl`
pub(super) fn constant_decl(layout: &mut Layout, depth: u16) {
    section(layout, depth, Kind::Constant, variable);
    close(layout, depth);
}

/// 194 `constant_body`, 253 `local_variable`
fn variable(layout: &mut Layout) {
    let start = layout.position();
    typed_names(layout, name);
    if layout.take_if(Kind::Assign) {
        value(layout);
        layout.group(start, HANGING);
    }
}

/// 220 `function_decl`, 271 `procedure_decl`, 291 `rule_decl`
pub(super) fn algorithm_decl(layout: &mut Layout, depth: u16) {
    head(layout);
    while is_declaration(layout) {
        declaration(layout, Gap::Line(depth + 1), depth + 1);
    }
    if layout.kind() == Kind::Local {
        section(layout, depth + 1, Kind::Local, variable);
        close(layout, depth + 1);
    }
    statements(layout, depth + 1);
    where_clause(layout, depth);
    close(layout, depth);
}

/// 221 `function_head`, 272 `procedure_head`, 292 `rule_head`
fn head(layout: &mut Layout) {
    let start = layout.position();
    layout.take();
    layout.take_name();
    if layout.take_if(Kind::For) {
        names(layout);
    } else if layout.kind() == Kind::LeftParen {
        layout.gap(Gap::SpaceOr(Break::Always));
        bracketed(layout, Kind::Semicolon, formal_parameter);
    }
    if layout.take_if(Kind::Colon) {
        // The parameters make room for the result, which stays behind the last.
        let result = layout.position();
        breakable_type(layout);
        layout.gaps[result] = Gap::Space;
    }
    layout.group(start, HANGING);
    semicolon(layout);
}

/// `[ VAR ]` and 218 `formal_parameter`
fn formal_parameter(layout: &mut Layout) {
    layout.take_if(Kind::Var);
    typed_names(layout, name);
}
