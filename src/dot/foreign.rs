//! Converts the syntax tree of the `dot-parser` crate. Its statements get their meaning from the
//! same builder as those of our own parser.

use dot_parser::ast::either::Either;
use dot_parser::ast::{self, AttrStmt, CompassPt, ID, Port, Stmt};

use super::builder::{Builder, EdgeEnd, Mention, Target};
use super::lexer::{Kind, Lexer};
use super::limits::Tally;
use super::{Assignment, Graph, Presets, Value};
use crate::error::Error;

type Pair<'a> = (ID<'a>, ID<'a>);

/// The tree does not tell `"<x>"` from `<x>` in attribute lists, so their values are never HTML.
impl TryFrom<&ast::Graph<Pair<'_>>> for Graph {
    type Error = Error;

    fn try_from(tree: &ast::Graph<Pair>) -> Result<Self, Error> {
        let (presets, mut tally) = (Presets::default(), Tally::default());
        let mut builder = Builder::new(name(&tree.name)?, tree.is_digraph, tree.strict, &presets, &mut tally);
        statements(&mut builder, &tree.stmts)?;
        Ok(builder.finish())
    }
}

fn statements(builder: &mut Builder, list: &ast::StmtList<Pair>) -> Result<(), Error> {
    list.stmts.iter().try_for_each(|statement| match statement {
        Stmt::NodeStmt(statement) => {
            let ends = vec![node(builder, &statement.node)?];
            builder.add_statement(ends, attributes(statement.attr.as_ref())?)
        }
        Stmt::EdgeStmt(statement) => {
            let heads = std::iter::successors(Some(&statement.next), |rest| rest.next.as_deref()).map(|rest| &rest.to);
            let ends = [&statement.from].into_iter().chain(heads).map(|end| match end {
                Either::Left(id) => node(builder, id),
                Either::Right(tree) => subgraph(builder, tree),
            });
            let ends = ends.collect::<Result<_, _>>()?;
            builder.add_statement(ends, attributes(statement.attr.as_ref())?)
        }
        Stmt::AttrStmt(AttrStmt::Graph(list)) => builder.set_defaults(Target::Graph, &attributes(Some(list))?),
        Stmt::AttrStmt(AttrStmt::Node(list)) => builder.set_defaults(Target::Node, &attributes(Some(list))?),
        Stmt::AttrStmt(AttrStmt::Edge(list)) => builder.set_defaults(Target::Edge, &attributes(Some(list))?),
        Stmt::IDEq(name, value) => builder.set_defaults(Target::Graph, &[(spelt(name)?.text, spelt(value)?)]),
        Stmt::Subgraph(tree) => subgraph(builder, tree).map(drop),
    })
}

fn subgraph(builder: &mut Builder, tree: &ast::Subgraph<Pair>) -> Result<EdgeEnd, Error> {
    let index = builder.open_subgraph(name(&tree.id)?.as_deref())?;
    statements(builder, &tree.stmts)?;
    builder.close_subgraph();
    Ok(EdgeEnd::Subgraph(index))
}

fn node(builder: &mut Builder, id: &ast::NodeID) -> Result<EdgeEnd, Error> {
    let port = match &id.port {
        None => None,
        Some(Port::Compass(point)) => Some(Value::plain(compass(point))),
        Some(Port::ID(name, None)) => Some(spelt(name)?),
        Some(Port::ID(name, Some(point))) => Some(Value::plain(&format!("{}:{}", spelt(name)?.text, compass(point)))),
    };
    Ok(EdgeEnd::Nodes(vec![Mention { node: builder.mention(&spelt(&id.id)?.text)?, port }]))
}

fn attributes(lists: Option<&ast::AttrList<Pair>>) -> Result<Vec<Assignment>, Error> {
    // These come without their quotes, but with their escapes.
    let unquoted = |id: &ID| spelt(&format!("\"{}\"", Into::<String>::into(id.clone())));
    let pairs = lists.into_iter().flat_map(|lists| &lists.elems).flat_map(|list| &list.elems);
    pairs.map(|(name, value)| Ok((unquoted(name)?.text, unquoted(value)?))).collect()
}

fn name(source: &Option<String>) -> Result<Option<String>, Error> {
    source.as_deref().map(|source| Ok(spelt(source)?.text.to_string())).transpose()
}

/// The value of an ID that the tree holds as it was written.
fn spelt(source: &str) -> Result<Value, Error> {
    if !source.starts_with(['"', '<']) {
        return Ok(Value::plain(source));
    }
    let token = Lexer::new(source).next_token()?;
    Ok(Value { html: token.kind == Kind::Html, ..Value::plain(&token.text) })
}

fn compass(point: &CompassPt) -> &'static str {
    match point {
        CompassPt::N => "n",
        CompassPt::NE => "ne",
        CompassPt::E => "e",
        CompassPt::SE => "se",
        CompassPt::S => "s",
        CompassPt::SW => "sw",
        CompassPt::W => "w",
        CompassPt::NW => "nw",
        CompassPt::C => "c",
        CompassPt::Underscore => "_",
    }
}

#[cfg(test)]
mod tests {
    use chacha20::ChaCha8Rng;
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    use super::super::tests::outline;
    use super::*;

    /// Writes random files in the part of DOT that `dot-parser` reads correctly.
    struct Author(ChaCha8Rng);

    impl Author {
        fn pick(&mut self, words: &[&'static str]) -> &'static str {
            words.choose(&mut self.0).unwrap()
        }

        fn id(&mut self) -> &'static str {
            self.pick(&["a", "b", "\"a\"", "x_1", "-2.5", ".5", "\"two words\"", "\"q\\\"é\"", "\"l\\\nm\"", "\"{;}\""])
        }

        fn attributes(&mut self) -> String {
            let (first, separator, second) =
                (self.pick(&["label", "key", "\"w\""]), self.pick(&[",", ";", " ", "]["]), self.id());
            format!("[{first}={}{separator}color={second}]", self.id())
        }

        fn end(&mut self, operator: &str, depth: usize) -> String {
            if depth > 0 && self.0.random_bool(0.3) {
                format!(
                    "{}{}",
                    self.pick(&["", "subgraph ", "subgraph s ", "subgraph \"t\" "]),
                    self.block(operator, depth - 1)
                )
            } else {
                format!("{}{}", self.id(), self.pick(&["", "", "", ":p", ":n", ":\"p q\":s"]))
            }
        }

        fn block(&mut self, operator: &str, depth: usize) -> String {
            let mut text = String::from("{");
            for _ in 0..self.0.random_range(0..5) {
                text += &match self.0.random_range(0..6) {
                    0 => format!("{} {}", self.pick(&["graph", "node", "edge"]), self.attributes()),
                    1 => format!("label = {}", self.id()),
                    2 => format!("{} {}", self.id(), self.attributes()),
                    3 => self.end(operator, depth),
                    4 => [(); 3].map(|()| self.end(operator, depth)).join(operator),
                    _ => [(); 2].map(|()| self.end(operator, depth)).join(operator) + &self.attributes(),
                };
                text += self.pick(&[";", ";\n", "; // c\n", "; /* c */ "]);
            }
            text + "}"
        }
    }

    #[test]
    fn both_readers_agree_on_random_files() {
        let mut author = Author(ChaCha8Rng::seed_from_u64(2));
        for _ in 0..1000 {
            let (keyword, operator) = if author.0.random() { ("digraph", " -> ") } else { ("graph", " -- ") };
            let source =
                format!("{}{keyword} {} {}", author.pick(&["", "strict "]), author.id(), author.block(operator, 2));
            let ours = super::super::read(&source).unwrap().graphs.remove(0);
            let theirs = Graph::try_from(&ast::Graph::try_from(source.as_str()).unwrap()).unwrap();
            assert_eq!(outline(&ours), outline(&theirs), "{source}");
            let write = crate::render::dot::write;
            assert_eq!(write(&ours), write(&theirs), "{source}");
        }
    }
}
