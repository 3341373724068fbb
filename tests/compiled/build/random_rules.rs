//! A schema of random rules and functions, always the same, for comparing the back ends.

use fastrand::Rng;

const SEED: u64 = 10_303;
const RULES: usize = 240;
const FUNCTIONS: usize = 24;

const DECLARATIONS: &str = "SCHEMA random_rules;
TYPE size = REAL; WHERE positive : SELF > 0.0; END_TYPE;
TYPE word = STRING; END_TYPE;
TYPE tone = ENUMERATION OF (light, medium, dark); END_TYPE;
TYPE anything = SELECT (size, word, node); END_TYPE;
ENTITY leaf SUBTYPE OF (node); END_ENTITY;
ENTITY twig SUBTYPE OF (node); END_ENTITY;
ENTITY stranger; far : INTEGER; END_ENTITY;
FUNCTION as_stranger (e : GENERIC) : stranger; RETURN (e); END_FUNCTION;
FUNCTION endless (n : INTEGER) : INTEGER; RETURN (endless(n) + 1); END_FUNCTION;
FUNCTION spared (e : stranger; b : LOGICAL) : LOGICAL;
  IF (b = b) OR EXISTS(e.far) THEN RETURN (b XOR ((b <> b) AND (e.far > 0))); END_IF;
  RETURN (UNKNOWN);
END_FUNCTION;
FUNCTION fails (n : NUMBER) : BOOLEAN;
  LOCAL row : LIST OF NUMBER := [1]; END_LOCAL;
  row[n] := n;
  RETURN (TRUE);
END_FUNCTION;
ENTITY pair; left : INTEGER; right : LIST OF INTEGER; END_ENTITY;
FUNCTION reached (e : node; passed : SET OF node) : SET OF node;
  LOCAL found : SET OF node := []; further : SET OF node := passed + e; END_LOCAL;
  REPEAT i := 1 TO HIINDEX(e.previous);
    IF NOT (e.previous[i] IN further) THEN found := found + e.previous[i] + reached(e.previous[i], further); END_IF;
  END_REPEAT;
  RETURN (found);
END_FUNCTION;
FUNCTION twigs_above (e : node; passed : SET OF node) : SET OF node;
  LOCAL found : SET OF node := []; parents : BAG OF node; END_LOCAL;
  parents := QUERY(user <* USEDIN(e, '') | 'RANDOM_RULES.TWIG' IN TYPEOF(user));
  REPEAT i := 1 TO HIINDEX(parents);
    IF NOT (parents[i] IN passed + e) THEN found := found + parents[i] + twigs_above(parents[i], passed + e); END_IF;
  END_REPEAT;
  RETURN (found);
END_FUNCTION;
FUNCTION owners (e : node) : SET OF node;
  LOCAL found : SET OF node := []; users, above : BAG OF node; END_LOCAL;
  users := USEDIN(e, 'RANDOM_RULES.NODE.NEXT');
  REPEAT i := 1 TO HIINDEX(users); found := found + users[i]; END_REPEAT;
  above := twigs_above(e, []);
  REPEAT i := 1 TO HIINDEX(above);
    users := USEDIN(above[i], 'RANDOM_RULES.NODE.NEXT');
    REPEAT j := 1 TO HIINDEX(users); found := found + users[j]; END_REPEAT;
  END_REPEAT;
  RETURN (found);
END_FUNCTION;
FUNCTION run_length (e : node; passed : BAG OF node; stop : STRING) : INTEGER;
  IF NOT EXISTS(e) OR (e IN passed) OR (e.s = stop) THEN RETURN (0); END_IF;
  RETURN (1 + run_length(e.next, passed + e, stop));
END_FUNCTION;
FUNCTION is_near (a, b : node; steps : INTEGER) : LOGICAL;
  IF (a :=: b) OR (b IN a.others) OR (SIZEOF(USEDIN(a, '') * b.previous) > 0) THEN RETURN (a.t = light); END_IF;
  RETURN ((steps > 0) AND EXISTS(a.next) AND is_near(a.next, b, steps - 1));
END_FUNCTION;
";
const ATTRIBUTES: &str = "ENTITY node;
  n : OPTIONAL INTEGER; x : OPTIONAL REAL; s : OPTIONAL STRING; t : tone; v : OPTIONAL anything;
  ns : LIST OF INTEGER; heap : BAG OF INTEGER; next : OPTIONAL node; others : SET OF node;
DERIVE
  twice : INTEGER := 2 * n;
  inverse_n : REAL := 1 / n;
  far : INTEGER := endless(1);
INVERSE
  previous : SET OF node FOR next;
WHERE
";

/// Templates for each type. `$B`, `$N`, `$S`, `$A`, `$E` and `$G` stand for a logical, a number, a string, integers,
/// an entity and entities. `$q` is a new variable, which the rest of the template may use, and `$f` a function.
fn templates(ty: char, is_leaf: bool) -> &'static [&'static str] {
    match (ty, is_leaf) {
        ('B', true) => &["TRUE", "FALSE", "UNKNOWN", "EXISTS($E.n)", "($E.t > light)"],
        ('N', true) => &[
            "0",
            "1",
            "2",
            "3",
            "(-2)",
            "0.5",
            "$E.n",
            "$E.n",
            "$E.x",
            "$E.twice",
            "9223372036854775807",
        ],
        ('S', true) => &["'a'", "'ab'", "''", "$E.s", "$E.s"],
        ('A', true) => &["[]", "[1, 2]", "$E.ns", "$E.ns", "$E.heap"],
        ('E', _) => &["$@", "$@", "$@", "$@.next"],
        ('G', true) => &[
            "$E.others",
            "$E.previous",
            "owners($E)",
            "USEDIN($E, '')",
            "USEDIN($E, 'RANDOM_RULES.LEAF.OTHERS')",
        ],
        ('B', _) => &[
            "($B AND $B)",
            "($B OR $B)",
            "($B XOR $B)",
            "(NOT $B)",
            "($B AND $B AND $B)",
            "($B AND fails($N))",
            "(fails($N) OR $B)",
            "(($E.inverse_n > 0) AND $B)",
            "($B OR ($E.inverse_n > 0) OR $B)",
            "($B AND (1 / 0 > $N))",
            "spared(as_stranger($E), $B)",
            "($N < $N)",
            "($N = $N)",
            "($N >= $N)",
            "{$N <= $N < $N}",
            "($S < $S)",
            "($S LIKE '*b')",
            "($N IN $A)",
            "($A = $A)",
            "($E :=: $E)",
            "($E = $E)",
            "($E IN $G)",
            "($A <= $E.heap)",
            "VALUE_UNIQUE($A)",
            "ODD($N)",
            "('RANDOM_RULES.LEAF' IN TYPEOF($E))",
            "('RANDOM_RULES.SIZE' IN TYPEOF($E.v))",
            "(SIZEOF(QUERY($q <* $G | $B)) = 0)",
            "(SIZEOF(QUERY($q <* $G | $B)) > 1)",
            "(pair($N, $A) = pair($N, $A))",
        ],
        ('N', _) => &[
            "($N + $N)",
            "($N - $N)",
            "($N * $N)",
            "($N / $N)",
            "($N DIV $N)",
            "($N MOD $N)",
            "($N ** 2)",
            "(-$N)",
            "ABS($N)",
            "NVL($N, 1)",
            "SIZEOF($A)",
            "SIZEOF($G)",
            "SIZEOF(reached($E, []))",
            "SIZEOF(reached($E, $G))",
            "run_length($E, $G, 'a')",
            "run_length($E, [], 'ab')",
            "HIINDEX($A)",
            "LENGTH($S)",
            "$E.ns[$N]",
            "$f($E, $N, $A)",
            "$f($E, $N, $A)",
            "($N + 1 - 1 + 1 - 1 + 1 - 1 + $N)",
            "SIZEOF(['RANDOM_RULES.NODE', 'RANDOM_RULES.WORD'] * TYPEOF($E.v))",
        ],
        ('S', _) => &["($S + $S)", "$E.s[1:$N]", "FORMAT($N, '4I')"],
        ('A', _) => &[
            "($A + $N)",
            "($A + $A)",
            "($E.heap - $N)",
            "($E.heap * $A)",
            "[$N, $N:2]",
            "QUERY(k <* $A | k > $N)",
        ],
        _ => &[
            "($G + $E)",
            "($G * $G)",
            "($G - $E)",
            "QUERY($q <* $G | $B)",
        ],
    }
}

const LOCALS: &str = "LOCAL
  total : NUMBER := start; row, copy : LIST OF INTEGER := given; made : pair := pair(0, []);
END_LOCAL;
";

/// So many of the first statements hold no other.
const SIMPLE_STATEMENTS: usize = 6;
const STATEMENTS: &[&str] = &[
    "total := $N;",
    "total := total + $N;",
    "row := $A;",
    "copy := row; row[1] := $N; total := total + NVL(copy[1], 0);",
    "INSERT(row, $N, 0);",
    "made.right := row; made.left := total; total := made.left + SIZEOF(made.right);",
    "IF $B THEN $T ELSE $T END_IF;",
    "IF $B THEN RETURN ($N); END_IF;",
    "CASE $N OF 0, 1 : BEGIN $T END; 2 : BEGIN $T END; OTHERWISE : BEGIN $T END; END_CASE;",
    "REPEAT i := 1 TO 3; IF $B THEN SKIP; END_IF; $T total := total + i; END_REPEAT;",
    "REPEAT i := 3 TO 1 BY -1 WHILE $B UNTIL $B; IF $B THEN SKIP; END_IF; $T IF $B THEN ESCAPE; END_IF; END_REPEAT;",
];

/// Conditions that let the optimiser narrow the inner of two queries, and some that look as if they did.
const JOINS: [&str; 10] = [
    "a.next :=: b",
    "b.next :=: a.next",
    "a.n = b.twice",
    "b.s <> a.s",
    "a IN b.others",
    "a.x = b.n",
    "b.v = a.v",
    "is_near(a, b, 2)",
    "NOT is_near(a, b, 1)",
    "is_near(b, a, 1)",
];

/// The same for the inner of two loops.
const LOOP_JOINS: [&str; 6] = [
    "after :=: node[i]",
    "node[j].n = node[i].twice",
    "node[i] IN node[j].others",
    "node[i].v = node[j].v",
    "node[j].n = total MOD 3",
    "node[j].n = j - i",
];

struct Generator {
    rng: Rng,
    entities: Vec<String>,
    /// A function calls only earlier ones.
    functions: usize,
}

impl Generator {
    /// Fills each hole of the template with text that nests at most `depth` further templates.
    fn fill(&mut self, template: &str, depth: usize) -> String {
        let outer_variables = self.entities.len();
        let mut new_variable = None;
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            // A query's variable is in scope in its condition, not in its source.
            if hole == "B" {
                self.entities.extend(new_variable.take());
            }
            text += &match hole {
                "@" => self.entities[self.rng.usize(..self.entities.len())].clone(),
                "q" => new_variable.insert(format!("q{outer_variables}")).clone(),
                "f" => format!("f{}", self.rng.usize(..self.functions)),
                "T" => self.statement(depth),
                _ => self.expression(hole.chars().next().unwrap_or('B'), depth),
            };
            text += rest;
        }
        self.entities.truncate(outer_variables);
        text
    }

    fn statement(&mut self, depth: usize) -> String {
        let choices = if depth == 0 {
            SIMPLE_STATEMENTS
        } else {
            STATEMENTS.len()
        };
        let template = STATEMENTS[self.rng.usize(..choices)];
        self.fill(template, depth.saturating_sub(1))
    }

    fn expression(&mut self, ty: char, depth: usize) -> String {
        let is_leaf = depth == 0 || self.rng.u8(..4) == 0;
        let choices = templates(ty, is_leaf);
        let template = choices[self.rng.usize(..choices.len())];
        self.fill(template, depth.saturating_sub(1))
    }
}

fn function_head(number: usize) -> String {
    format!("FUNCTION f{number} (e : node; start : NUMBER; given : LIST OF INTEGER) : NUMBER;\n")
}

/// A rule that tells the last bits of a checksum of the pairs that pass, in their order.
fn paired_loops(number: usize, condition: &str) -> String {
    format!(
        "RULE pairs_{number} FOR (node);
LOCAL total : INTEGER := 0; after : node; END_LOCAL;
REPEAT i := 1 TO HIINDEX(node);
  REPEAT j := LOINDEX(node) TO HIINDEX(node);
    after := node[j].next;
    IF {condition} THEN total := (3 * total + i + SIZEOF(node[j].ns)) MOD 1009; END_IF;
  END_REPEAT;
END_REPEAT;
WHERE ODD(total); ODD(total DIV 2); ODD(total DIV 4);
END_RULE;
"
    )
}

pub fn schema() -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(SEED),
        entities: vec!["e".to_owned()],
        functions: 1,
    };
    let mut text = DECLARATIONS.to_owned();
    text += &function_head(0);
    text += "RETURN (start); END_FUNCTION;\n";
    for number in 1..FUNCTIONS {
        generator.functions = number;
        text += &function_head(number);
        text += LOCALS;
        text += &generator.fill("$T\n$T\n$T\n", 2);
        text += "RETURN (total + SIZEOF(row));\nEND_FUNCTION;\n";
    }

    generator.entities = vec!["SELF".to_owned()];
    generator.functions = FUNCTIONS;
    text += ATTRIBUTES;
    for _ in 0..RULES {
        // The second rule tells UNKNOWN from TRUE.
        let condition = generator.fill("$B", 4);
        text += &format!("  {condition};\n  NOT ({condition});\n");
    }
    text += "END_ENTITY;\nRULE everything FOR (node);\nWHERE\n";
    generator.entities = vec!["a".to_owned(), "b".to_owned()];
    for join in JOINS {
        for count in ["= 0", "= 1", "> 2"] {
            let condition = generator.fill("$B", 1);
            let inner = format!("SIZEOF(QUERY(b <* node | {condition} AND ({join}))) {count}");
            text += &format!("  SIZEOF(QUERY(a <* node | {inner})) = 0;\n");
        }
    }
    text += "END_RULE;\n";

    generator.entities = vec!["node[i]".to_owned(), "node[j]".to_owned()];
    for (number, join) in LOOP_JOINS.into_iter().enumerate() {
        let condition = generator.fill("$B", 1);
        text += &paired_loops(
            number,
            &format!("({join}) AND ({condition} OR EXISTS(node[j].s))"),
        );
    }
    text + "END_SCHEMA;\n"
}
