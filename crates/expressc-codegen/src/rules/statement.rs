//! Steps as Rust statements.

use expressc_program::{Loop, Node, Op, Step};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Lifetime;

use super::Writer;

/// A longer chain of `else if` would be a deep tree for syn and rustc.
const LONGEST_CHAIN: usize = 64;

impl Writer<'_> {
    /// A block that `gives_result` ends the routine, and its value is the routine's.
    pub(super) fn block(&mut self, steps: &[Step], gives_result: bool) -> TokenStream {
        let (steps, result) = match steps.split_last().filter(|_| gives_result) {
            Some((Step::Return(result), rest)) => (rest, Some(unbraced(self.expression(result)))),
            Some((Step::Branch(arms, otherwise), rest))
                if ends_in_return(otherwise) && arms.iter().all(|arm| ends_in_return(&arm.1)) =>
            {
                (rest, Some(self.branch(arms, otherwise, true)))
            }
            _ => (steps, gives_result.then(|| quote!(Value::UNSET))),
        };
        steps
            .iter()
            .map(|step| self.step(step))
            .chain(result)
            .collect()
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        match step {
            Step::Let(slot, value) => {
                let (binding, value) = (self.binding(*slot), self.settled(value));
                quote!(let #binding = #value;)
            }
            Step::Assign(slot, value) => {
                let (variable, value) = (self.variable(*slot), self.settled(value));
                quote!(#variable = #value;)
            }
            Step::Branch(arms, otherwise) => self.branch(arms, otherwise, false),
            Step::Loop(repeat) => self.repeat(repeat),
            Step::Escape | Step::Skip if self.skips_to_until => {
                let label = self.label(if matches!(step, Step::Escape) {
                    "repeat"
                } else {
                    "pass"
                });
                quote!(break #label;)
            }
            Step::Escape => quote!(break;),
            Step::Skip => quote!(continue;),
            Step::Return(value) => {
                let value = self.expression(value);
                quote!(return #value;)
            }
        }
    }

    fn label(&self, word: &str) -> Lifetime {
        Lifetime::new(&format!("'{word}_{}", self.loops), Span::call_site())
    }

    fn settled(&self, node: &Node) -> TokenStream {
        let value = self.expression(node);
        match node.op {
            Op::Unset
            | Op::Integer(_)
            | Op::Real(_)
            | Op::Logical(_)
            | Op::String(_)
            | Op::Item(..)
            | Op::Local(_) => value,
            _ => quote!(cx.settle(#value)),
        }
    }

    fn branch(
        &mut self,
        arms: &[(Node, Vec<Step>)],
        otherwise: &[Step],
        gives_result: bool,
    ) -> TokenStream {
        let (conditions, blocks): (Vec<_>, Vec<_>) = arms
            .iter()
            .map(|(condition, block)| (self.expression(condition), self.block(block, gives_result)))
            .unzip();
        let otherwise = self.block(otherwise, gives_result);
        if arms.len() > LONGEST_CHAIN {
            return quote!(match () { #(() if cx.holds(#conditions) => { #blocks })* () => { #otherwise } });
        }
        let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
        quote!(#(if cx.holds(#conditions) { #blocks })else* #otherwise)
    }

    fn repeat(&mut self, repeat: &Loop) -> TokenStream {
        let skips_to_until = repeat.until_condition.is_some()
            && leaves(&repeat.body, &|step| matches!(step, Step::Skip));
        let outer = std::mem::replace(&mut self.skips_to_until, skips_to_until);
        self.loops += 1;
        let (body, pass, label) = (
            self.block(&repeat.body, false),
            self.label("pass"),
            self.label("repeat"),
        );
        self.loops -= 1;
        self.skips_to_until = outer;

        let body = if skips_to_until {
            quote!(#pass: { #body })
        } else {
            body
        };
        let label = (skips_to_until && leaves(&repeat.body, &|step| matches!(step, Step::Escape)))
            .then(|| quote!(#label:));
        let head = match &repeat.counter {
            Some((slot, range)) => {
                let (variable, range) = (
                    self.binding(*slot),
                    range.iter().map(|bound| self.expression(bound)),
                );
                quote!(for #variable in cx.counter(#(#range),*))
            }
            None => quote!(while cx.proceeds()),
        };
        let [goes_on, ends] = [&repeat.while_condition, &repeat.until_condition]
            .map(|c| c.iter().map(|c| self.expression(c)));
        quote! {
            #label #head {
                #(if !cx.holds(#goes_on) { break; })*
                #body
                #(if cx.holds(#ends) { break; })*
            }
        }
    }
}

/// A block that ends a block needs no braces of its own.
fn unbraced(expression: TokenStream) -> TokenStream {
    match expression.clone().into_iter().next() {
        Some(TokenTree::Group(block)) if block.delimiter() == Delimiter::Brace => block.stream(),
        _ => expression,
    }
}

fn ends_in_return(steps: &[Step]) -> bool {
    match steps.last() {
        Some(Step::Return(_)) => true,
        Some(Step::Branch(arms, otherwise)) => {
            ends_in_return(otherwise) && arms.iter().all(|arm| ends_in_return(&arm.1))
        }
        _ => false,
    }
}

/// Whether the body of a loop has such a step for that loop, and not only for one inside it.
fn leaves(steps: &[Step], is_wanted: &impl Fn(&Step) -> bool) -> bool {
    steps.iter().any(|step| match step {
        Step::Branch(arms, otherwise) => {
            leaves(otherwise, is_wanted) || arms.iter().any(|arm| leaves(&arm.1, is_wanted))
        }
        _ => is_wanted(step),
    })
}
