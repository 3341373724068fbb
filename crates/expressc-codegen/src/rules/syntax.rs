//! The few forms of Rust expression that rules need. Each knows how wide it is on one line.

/// The width of what never stands on one line.
const TOO_WIDE: usize = 10_000;

pub(super) struct Expr {
    pub form: Form,
    pub width: usize,
}

pub(super) enum Form {
    /// A name or a literal.
    Text(String),
    /// `!operand`, or the `+ operand` of an operation.
    Prefixed(&'static str, Box<Expr>),
    Parenthesised(Box<Expr>),
    /// A call, a macro, a slice, or the `.method(…)` of a chain.
    List(List),
    /// A receiver and its method calls.
    Chain(Box<Expr>, Vec<Expr>),
    /// `a + b - c`
    Operation(Rank, Box<Expr>, Vec<Expr>),
    /// With its head, such as `&|item| `.
    Closure(String, Box<Expr>),
    Block(Vec<Let>, Box<Expr>),
}

pub(super) struct List {
    pub open: String,
    pub items: Vec<Expr>,
    pub close: &'static str,
}

pub(super) struct Let {
    pub variable: String,
    pub value: Expr,
}

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Block,
    Sum,
    Product,
    Prefix,
    Primary,
}

impl Expr {
    fn new(form: Form, width: usize) -> Self {
        Self { form, width }
    }

    pub fn text(text: impl Into<String>) -> Self {
        let text = text.into();
        let width = text.len();
        Self::new(Form::Text(text), width)
    }

    /// `name` may be that of a macro.
    pub fn call(name: &str, arguments: Vec<Self>) -> Self {
        Self::list([name, "("].concat(), arguments, ")")
    }

    pub fn slice(elements: Vec<Self>) -> Self {
        Self::list("&[".to_owned(), elements, "]")
    }

    /// A slice of values, made of Rust literals of one type.
    pub fn literals(elements: Vec<Self>) -> Self {
        Self::list("&literals([".to_owned(), elements, "])")
    }

    fn list(open: String, items: Vec<Self>, close: &'static str) -> Self {
        let separators = ", ".len() * items.len().saturating_sub(1);
        let width = open.len() + total_width(&items) + separators + close.len();
        Self::new(Form::List(List { open, items, close }), width)
    }

    pub fn closure(parameter: &str, body: Self) -> Self {
        let head = format!("&|{parameter}| ");
        let width = head.len() + body.width;
        Self::new(Form::Closure(head, Box::new(body)), width)
    }

    /// Just the result, if there are no `let`s.
    pub fn block(mut lets: Vec<Let>, result: Self) -> Self {
        let (further, result) = result.into_statements();
        lets.extend(further);
        if lets.is_empty() {
            return result;
        }
        Self::new(Form::Block(lets, Box::new(result)), TOO_WIDE)
    }

    /// The `let`s of a block, and its result.
    pub fn into_statements(self) -> (Vec<Let>, Self) {
        match self.form {
            Form::Block(lets, result) => (lets, *result),
            _ => (Vec::new(), self),
        }
    }

    /// The method of a block goes to its result.
    pub fn method(self, name: &str, arguments: Vec<Self>) -> Self {
        let (lets, receiver) = self.into_statements();
        let receiver = receiver.at_least(Rank::Primary);
        let call = Self::list([".", name, "("].concat(), arguments, ")");
        let width = receiver.width + call.width;
        let (first, mut calls) = match receiver.form {
            Form::Chain(first, calls) => (first, calls),
            _ => (Box::new(receiver), Vec::new()),
        };
        calls.push(call);
        Self::block(lets, Self::new(Form::Chain(first, calls), width))
    }

    pub fn unary(operator: &'static str, operand: Self) -> Self {
        Self::prefixed(operator, operand.at_least(Rank::Primary))
    }

    /// `operator` ends in a blank.
    pub fn binary(self, rank: Rank, operator: &'static str, right: Self) -> Self {
        let left = self.at_least(rank);
        let right = if right.rank() > rank {
            right
        } else {
            right.parenthesised()
        };
        let step = Self::prefixed(operator, right);
        let width = left.width + " ".len() + step.width;
        let (first, mut steps) = match left.form {
            Form::Operation(of_left, first, steps) if of_left == rank => (first, steps),
            _ => (Box::new(left), Vec::new()),
        };
        steps.push(step);
        Self::new(Form::Operation(rank, first, steps), width)
    }

    fn prefixed(prefix: &'static str, operand: Self) -> Self {
        let width = prefix.len() + operand.width;
        Self::new(Form::Prefixed(prefix, Box::new(operand)), width)
    }

    fn at_least(self, rank: Rank) -> Self {
        if self.rank() >= rank {
            return self;
        }
        self.parenthesised()
    }

    fn parenthesised(self) -> Self {
        let width = self.width + "()".len();
        Self::new(Form::Parenthesised(Box::new(self)), width)
    }

    fn rank(&self) -> Rank {
        match self.form {
            Form::Block(..) | Form::Closure(..) => Rank::Block,
            Form::Operation(rank, ..) => rank,
            Form::Prefixed(..) => Rank::Prefix,
            Form::Text(_) | Form::Parenthesised(_) | Form::List(_) | Form::Chain(..) => {
                Rank::Primary
            }
        }
    }
}

pub(super) fn total_width(expressions: &[Expr]) -> usize {
    expressions.iter().map(|expression| expression.width).sum()
}
