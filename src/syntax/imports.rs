//! Parses a file with the prelude and everything that it imports.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::ast::{MAIN, Name, PRELUDE, Tree};
use super::parse_items::parse;
use crate::input::{Diagnostic, Source, limits};

/// Parses `sources[0]`, and adds the files that it needs to `sources`.
pub fn load(sources: &mut Vec<Source>) -> Result<Tree, Vec<Diagnostic>> {
    let prelude = include_str!("prelude.lnd").to_owned();
    sources.push(Source::new(Path::new("prelude"), prelude));
    let main = sources[MAIN as usize].path.canonicalize();
    let mut loader = Loader {
        sources,
        tree: Tree::default(),
        files: main.into_iter().map(|path| (path, MAIN)).collect(),
        importers: Vec::new(),
    };
    loader.load(PRELUDE)?;
    loader.load(MAIN)?;
    Ok(loader.tree)
}

struct Loader<'a> {
    sources: &'a mut Vec<Source>,
    tree: Tree,
    /// The files by their canonical paths, so that each is read once.
    files: FxHashMap<PathBuf, u32>,
    /// The chain of imports that is being followed.
    importers: Vec<u32>,
}

impl Loader<'_> {
    fn load(&mut self, file: u32) -> Result<(), Vec<Diagnostic>> {
        let paths = parse(&mut self.tree, file, &self.sources[file as usize].text)?;
        self.importers.push(file);
        let imports = paths.iter().map(|path| self.import(path));
        let imports = imports.collect::<Result<Vec<_>, _>>()?;
        self.importers.pop();
        let spans = paths.iter().map(|path| path.span);
        let imports = imports.into_iter().zip(spans).collect();
        self.tree.files.push((file, imports));
        Ok(())
    }

    fn import(&mut self, written: &Name) -> Result<u32, Vec<Diagnostic>> {
        let span = written.span;
        let folder = self.sources[span.file as usize].path.parent();
        let path = folder.unwrap_or(Path::new("")).join(&written.text);
        let unreadable = |error| span.error(format!("cannot read {}: {error}", path.display()));
        let canonical = path.canonicalize().map_err(unreadable)?;
        if let Some(&file) = self.files.get(&canonical) {
            let Some(first) = self.importers.iter().position(|&other| other == file) else {
                return Ok(file);
            };
            let cycle = self.importers[first..].iter().chain([&file]);
            let cycle: Vec<_> = cycle.map(|&it| &*self.sources[it as usize].name).collect();
            let error = span.error("the imports form a cycle");
            return Err(error.help(cycle.join(" imports ")).into());
        }
        if self.importers.len() >= limits::NESTING as usize {
            return Err(limits::too_deep(span).into());
        }
        let source = Source::read(&path, limits::SOURCE_BYTES);
        let source = source.map_err(|error| span.error(error.to_string()))?;
        let file = self.sources.len() as u32;
        self.sources.push(source);
        self.files.insert(canonical, file);
        self.load(file).map(|()| file)
    }
}
