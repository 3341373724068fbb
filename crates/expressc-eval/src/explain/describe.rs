//! States the value and the type of an expression.

use expressc_program::{Node, Op, Operator, Ty, TypeOrigin};
use expressc_runtime::__private::v2::Value;

use super::fact::{Description, Place};
use super::{Explainer, quote};

impl Explainer<'_> {
    /// States the value, and for `points[i - 1].x` that of `i` too.
    pub(super) fn value(&mut self, node: &Node) {
        let shown = self.show(self.frame.value(node));
        // The report shows the record anyway.
        let is_own_record = self.quote(node).eq_ignore_ascii_case("self") && shown.starts_with('#');
        if is_own_record {
            return;
        }
        self.state(node, shown.into());

        let mut part = node;
        while let Op::Apply(operator, operands) = &part.op
            && let Some(whole) = operands.first()
        {
            if *operator == Operator::Index {
                self.variables_in(&operands[1]);
            }
            part = whole;
        }
    }

    fn variables_in(&mut self, index: &Node) {
        match &index.op {
            Op::Local(_) => self.value(index),
            Op::Apply(Operator::Add | Operator::Subtract, operands) => {
                for operand in operands {
                    self.variables_in(operand);
                }
            }
            _ => {}
        }
    }

    /// Explains `test`, which asks whether `tested` is of the type that has the name `wanted`.
    pub(super) fn type_test(&mut self, test: &Node, tested: &Node, wanted: Option<String>) {
        let Some(wanted) = wanted else {
            return self.value_and_type(tested, "");
        };
        let own_types = self.frame.cx.show_type(self.frame.value(tested));
        let is_own_type = own_types
            .split(" & ")
            .any(|own| own.eq_ignore_ascii_case(&wanted));
        let remark = if !self.frame.value(test).is_true() {
            format!(", which is no {wanted}")
        } else if is_own_type {
            String::new()
        } else {
            format!(", a kind of {wanted}")
        };
        self.value_and_type(tested, &remark);
    }

    pub(super) fn value_and_type(&mut self, node: &Node, remark: &str) {
        let cx = self.frame.cx;
        let value = self.frame.value(node);
        if !cx.exists(value).is_true() {
            return self.state(node, self.show(value).into());
        }
        let shown = cx.show(value);
        let ty = cx.show_type(value);
        // An instance shows its entity anyway.
        let remark = if shown.contains(&ty) {
            remark.to_owned()
        } else {
            format!(" ({ty}){remark}")
        };
        let description = Description {
            value: shown,
            remark,
        };
        self.state(node, description);
    }

    fn state(&mut self, node: &Node, description: Description) {
        let expression = self.quote(node);
        self.explanation.facts.describe(expression, description);
    }

    /// In words, where the EXPRESS for it is easy to overlook.
    pub(super) fn show(&self, value: Value) -> String {
        let shown = self.frame.cx.show(value);
        match shown.as_str() {
            "?" => "? (it has no value)".to_owned(),
            "[]" => "empty".to_owned(),
            _ => shown,
        }
    }

    pub(super) fn quote(&self, node: &Node) -> String {
        quote::quote(self.text(node))
    }

    pub(super) fn text(&self, node: &Node) -> &str {
        self.frame
            .interpreter
            .program
            .library
            .sources
            .text(node.span)
    }

    pub(super) fn place(&self, node: &Node) -> Place {
        let location = self
            .frame
            .interpreter
            .program
            .library
            .sources
            .location(node.span);
        let file = location.file.rsplit(['/', '\\']).next().unwrap_or_default();
        Place {
            file: file.to_owned(),
            line: location.line as usize,
        }
    }

    pub(super) fn type_name(&self, ty: Ty) -> Option<String> {
        let interpreter = self.frame.interpreter;
        match &interpreter.program.numbers.types[ty.0 as usize] {
            TypeOrigin::Declared(item) => {
                Some(interpreter.program.library.head(*item).name.clone())
            }
            TypeOrigin::BuiltIn(name) if ty != Ty::GENERIC => Some((*name).to_owned()),
            _ => None,
        }
    }
}
