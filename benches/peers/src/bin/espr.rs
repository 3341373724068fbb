//! `espr parse|generate FILE` does what espr's own `esprc` does, with and without `--check`.

use std::{env, error::Error, fs, mem};

use espr::{ast::SyntaxTree, codegen::rust::CratePrefix, ir::IR};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [task, file] = &arguments[..] else {
        return Err("usage: espr parse|generate FILE".into());
    };
    let source = fs::read_to_string(file)?;
    let tree = SyntaxTree::parse(&source).map_err(|_| format!("espr cannot parse {file}"))?;
    if task == "generate" {
        let ir = IR::from_syntax_tree(&tree)?;
        let code = ir.to_token_stream(CratePrefix::Internal);
        println!("{code}");
        mem::forget((ir, code));
    }
    mem::forget(tree);
    Ok(())
}
