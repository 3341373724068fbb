//! The one way from schema files to Rust text, for `build.rs` and for the command line.

use std::path::PathBuf;

use expressc_codegen::{Names, generate, is_path, module_name};
use expressc_program::Program;
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{EntityId, SchemaId};

use crate::error::Error;
use crate::generated::{Generated, Tree};
use expressc_load::{Loaded, Request, load, with_large_stack};

/// What to generate.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub request: Request,
    pub roots: Vec<Root>,
    pub only: Option<Vec<String>>,
    pub open: bool,
    pub derives: Vec<String>,
    pub short_names: Vec<PathBuf>,
    /// Root schemas, each with the path of a function.
    pub extra_rules: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub struct Root {
    pub schema: String,
    /// Its module beside other roots, if that is not to be named after it.
    pub module: Option<String>,
}

impl Plan {
    /// Makes it a plan for the four bundled parts, as the library `iso10303` has them.
    pub fn choose_four_parts(&mut self) {
        self.roots = ["arm", "mim"]
            .map(|tree| Root {
                schema: format!("iso10303_{tree}"),
                module: Some(tree.to_owned()),
            })
            .into();
        self.open = true;
    }

    pub fn generate(&self, colour: bool) -> Result<Generated, Error> {
        self.check_options()?;
        let short_names = expressc_load::read_short_names(&self.short_names)
            .map_err(|error| Error::load(&error))?;
        let request = Request {
            names: self.roots.iter().map(|root| root.schema.clone()).collect(),
            ..self.request.clone()
        };
        with_large_stack(|| {
            let loaded = load(&request).map_err(|error| Error::load(&error))?;
            if loaded.has_errors() {
                return Err(Error::faults(loaded.render(colour), loaded.exceeds_limit()));
            }
            let options = expressc_program::Options {
                open: self.open,
                structs: true,
                short_names,
                ..expressc_program::Options::default()
            };
            let mut trees = Vec::new();
            for closure in self.closures(&loaded)? {
                trees.push(self.tree(&Program::new(closure, &options), &trees));
            }
            Ok(Generated {
                trees,
                warnings: loaded.render(colour),
                read: [&loaded.read[..], &self.short_names].concat(),
            })
        })
    }

    fn check_options(&self) -> Result<(), Error> {
        if self.request.files.is_empty() && self.roots.is_empty() {
            return Err(Error::usage(
                "there is nothing to compile: give a schema file or a root",
            ));
        }
        if self.only.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::usage("`only` names no entity"));
        }
        match self
            .derives
            .iter()
            .chain(self.extra_rules.iter().map(|(_, function)| function))
            .find(|path| !is_path(path))
        {
            Some(path) => Err(Error::usage(format!(
                "{path:?} is not a Rust path such as `serde::Serialize`"
            ))),
            None => Ok(()),
        }
    }

    fn root_ids(&self, loaded: &Loaded) -> Result<Vec<SchemaId>, Error> {
        let named = |ids: &[SchemaId], name: &str| {
            ids.iter()
                .copied()
                .find(|&id| loaded.library[id].name.eq_ignore_ascii_case(name))
        };
        let mut roots = if self.roots.is_empty() {
            loaded.roots()
        } else {
            Vec::new()
        };
        for id in self
            .roots
            .iter()
            .filter_map(|root| named(&loaded.given, &root.schema))
        {
            roots.extend((!roots.contains(&id)).then_some(id));
        }
        match self
            .extra_rules
            .iter()
            .find(|(root, _)| named(&roots, root).is_none())
        {
            Some((root, _)) => Err(Error::usage(format!(
                "the extra rules are for `{root}`, which is not a root"
            ))),
            None => Ok(roots),
        }
    }

    fn closures<'l>(&self, loaded: &'l Loaded) -> Result<Vec<Closure<'l>>, Error> {
        let whole: Vec<_> = self
            .root_ids(loaded)?
            .into_iter()
            .map(|root| Closure::new(&loaded.library, root))
            .collect();
        let Some(only) = &self.only else {
            return Ok(whole);
        };
        if let Some(name) = only.iter().find(|name| {
            whole
                .iter()
                .all(|closure| entity_named(closure, name).is_none())
        }) {
            let known = whole
                .iter()
                .flat_map(|closure| closure.entities().map(|entity| closure.keyword(entity)));
            let hint = expressc_syntax::closest(name, known)
                .map(|closest| format!("; did you mean `{closest}`?"))
                .unwrap_or_default();
            return Err(Error::usage(format!(
                "`only` names `{name}`, which is no entity of the schema{hint}"
            )));
        }
        let part = |closure: &Closure<'l>| {
            closure.only(&Vec::from_iter(
                only.iter().filter_map(|name| entity_named(closure, name)),
            ))
        };
        Ok(whole.iter().map(part).collect())
    }

    fn tree(&self, program: &Program<'_>, earlier: &[Tree]) -> Tree {
        let schema = program.closure.library[program.closure.root].name.clone();
        let given = self
            .roots
            .iter()
            .find(|root| root.schema.eq_ignore_ascii_case(&schema))
            .and_then(|root| root.module.clone());
        let mut module = given.unwrap_or_else(|| module_name(&schema));
        while earlier.iter().any(|tree| tree.module == module) {
            module.push('_');
        }
        let extra_rules = self
            .extra_rules
            .iter()
            .filter(|(root, _)| root.eq_ignore_ascii_case(&schema));
        let extra_rules = extra_rules.map(|(_, function)| function.clone()).collect();
        let names = Names::with_fields(&program.closure, &program.fields);
        let reexported_modules = names.reexported_modules();
        let code = generate(
            program,
            &names,
            &expressc_codegen::Options {
                derives: self.derives.clone(),
                extra_rules,
            },
        );
        Tree {
            schema,
            module,
            code,
            reexported_modules,
        }
    }
}

fn entity_named(closure: &Closure<'_>, name: &str) -> Option<EntityId> {
    let name = name.trim();
    let by_keyword = closure
        .entities()
        .find(|&entity| closure.keyword(entity).eq_ignore_ascii_case(name));
    by_keyword.or_else(|| {
        closure
            .entities()
            .find(|&entity| closure.library[entity].head.name.eq_ignore_ascii_case(name))
    })
}
