//! Nodes as Rust expressions.

use expressc_program::{Candidates, Comparison, Narrowing, Node, Op, Operator, Query};
use heck::ToSnakeCase;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Writer;
use super::numbers::{self, Number};
use crate::names::ident;

impl Writer<'_> {
    pub(super) fn expression(&self, node: &Node) -> TokenStream {
        let constant = |number| self.shared.constants.path(number);
        let (method, arguments) = match &node.op {
            Op::Unset => return quote!(Value::UNSET),
            Op::Integer(integer) => {
                let integer = Literal::i64_unsuffixed(*integer);
                return quote!(Value::integer(#integer));
            }
            Op::Real(real) => {
                let real: TokenStream = format!("{real:?}")
                    .parse()
                    .expect("a finite real is a literal");
                return quote!(Value::real(#real));
            }
            Op::Logical(Some(true)) => return quote!(Value::TRUE),
            Op::Logical(Some(false)) => return quote!(Value::FALSE),
            Op::Logical(None) => return quote!(Value::UNKNOWN),
            Op::Item(ty, item) => {
                let (ty, item) = (constant(Number::Type(*ty)), constant(Number::Item(*item)));
                return quote!(Value::item(#ty, #item));
            }
            Op::Local(slot) => return self.variable(*slot).to_token_stream(),
            Op::Apply(operator, operands) => {
                return self.apply(operator, self.expressions(operands));
            }
            Op::Fold(first, steps) => return self.fold(first, steps),
            Op::All(operands) => return self.connect(operands, ["all", "is_false", "and"]),
            Op::Any(operands) => return self.connect(operands, ["any", "is_true", "or"]),
            Op::Query(query) => return self.query(query),
            Op::Call(function, arguments) => {
                let (name, arguments) = (
                    ident(&self.shared.function_names[*function as usize]),
                    self.expressions(arguments),
                );
                return quote!(#name(cx, #(#arguments),*));
            }
            Op::Candidates(candidates) => self.candidates(candidates),
            Op::Once(number, value) => {
                let (number, value) = (Literal::u32_unsuffixed(*number), self.expression(value));
                ("once", quote!(#number, &|| #value))
            }
            Op::String(text) => ("string", quote!(#text)),
            Op::Binary(bits) => ("binary", quote!(#bits)),
            Op::Fail(cause) => ("fail", quote!(#cause)),
            Op::Constant(body) => ("constant", constant(Number::Constant(*body))),
            Op::Instances(entity) => ("instances", constant(Number::Type(*entity))),
        };
        let method = ident(method);
        quote!(cx.#method(#arguments))
    }

    fn expressions(&self, nodes: &[Node]) -> Vec<TokenStream> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    fn apply(&self, operator: &Operator, operands: Vec<TokenStream>) -> TokenStream {
        let held: Vec<_> = numbers::of_operator(operator)
            .into_iter()
            .map(|number| self.shared.constants.path(number))
            .collect();
        let arguments = match operator {
            Operator::Aggregate if operands.is_empty() => return quote!(Value::EMPTY),
            Operator::Aggregate | Operator::Construct(_) => quote!(#(#held,)* &[#(#operands),*]),
            Operator::AttributeLike(_, None) => quote!(#(#operands,)* #(#held,)* None),
            Operator::AttributeLike(..) => {
                let (attribute, renaming) = (&held[0], &held[1]);
                quote!(#(#operands,)* #attribute, Some(#renaming))
            }
            Operator::CountTypes(_) => quote!(#(#operands,)* &[#(#held),*]),
            Operator::UsersOfAncestors(..) => {
                let (role, through) = held.split_at(2);
                quote!(#(#operands,)* #(#role,)* &[#(#through),*])
            }
            Operator::Interval(closed) => quote!(#(#operands,)* [#(#closed),*]),
            _ => quote!(#(#operands,)* #(#held),*),
        };
        let method = ident(&method_name(operator));
        quote!(cx.#method(#arguments))
    }

    fn fold(&self, first: &Node, steps: &[(Operator, Vec<Node>)]) -> TokenStream {
        let first = self.expression(first);
        let steps = steps.iter().map(|(operator, operands)| {
            self.apply(
                operator,
                [vec![quote!(value)], self.expressions(operands)].concat(),
            )
        });
        quote!({
            let mut value = #first;
            #(value = #steps;)*
            value
        })
    }

    /// Statements rather than closures, which rustc would charge more for. No operand runs once the
    /// result is decided, since even reading an attribute may meet a limit.
    fn connect(&self, nodes: &[Node], names: [&str; 3]) -> TokenStream {
        let [result, decides, join] = names.map(ident);
        let operands = self.expressions(nodes);
        let first = &operands[0];
        let rest = &operands[1..];
        quote!({
            let mut #result = #first;
            #(if !#result.#decides() { #result = cx.#join(#result, #rest); })*
            #result
        })
    }

    /// The method and its arguments.
    fn candidates(&self, candidates: &Candidates) -> (&'static str, TokenStream) {
        let (entity, variable) = (
            self.shared.constants.path(Number::Type(candidates.entity)),
            self.variable(candidates.variable),
        );
        match &candidates.narrowing {
            Narrowing::Witness(test) => {
                let test = self.expression(test);
                ("candidates", quote!(#entity, &|#variable| #test))
            }
            Narrowing::Join {
                number,
                comparison,
                value,
                key,
            } => {
                let (number, value, key) = (
                    Literal::u32_unsuffixed(*number),
                    self.expression(value),
                    self.expression(key),
                );
                let method = match comparison {
                    Comparison::Same => "join_same",
                    Comparison::Equal => "join_equal",
                    Comparison::Member => "join_member",
                };
                (method, quote!(#number, #entity, #value, &|#variable| #key))
            }
        }
    }

    fn query(&self, query: &Query) -> TokenStream {
        let (source, variable, condition) = (
            self.expression(&query.source),
            self.variable(query.variable),
            self.expression(&query.condition),
        );
        match query.enough.map(Literal::i64_unsuffixed) {
            Some(enough) => quote!(cx.count(#source, #enough, &|#variable| #condition)),
            None => quote!(cx.query(#source, &|#variable| #condition)),
        }
    }
}

/// Each operator is named after its method.
fn method_name(operator: &Operator) -> String {
    if let Operator::Builtin(function) = operator {
        return function.method().to_owned();
    }
    let variant = format!("{operator:?}");
    variant
        .split('(')
        .next()
        .unwrap_or_default()
        .to_snake_case()
}
