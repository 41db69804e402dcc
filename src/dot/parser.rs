//! The grammar of DOT, by recursive descent. What statements mean is left to the builder.

use std::borrow::Cow;

use super::builder::{Builder, EdgeEnd, Mention, Target};
use super::lexer::{Kind, Lexer, Token};
use super::limits::{self, Tally};
use super::{Assignment, Document, Graph, Presets, Value, diagnose};
use crate::error::Error;

pub(super) fn parse(text: &str, presets: &Presets) -> Result<Document, Error> {
    let mut lexer = Lexer::new(text);
    let start = lexer.peek_rest()?;
    if start.is_empty() {
        let why = if text.trim().is_empty() { "is empty" } else { "holds only comments" };
        return Err(lexer.error_at(0, format!("the input {why}; expected a graph such as `digraph {{ a -> b }}`")));
    }
    if let Some(cause) = diagnose::not_dot(start) {
        return Err(lexer.error_at(text.len() - start.len(), cause));
    }
    let mut parser = Parser { next: lexer.next_token()?, lexer };
    let (mut graphs, mut tally) = (Vec::new(), Tally::default());
    while parser.next.kind != Kind::End {
        limits::check(graphs.len() + 1, limits::GRAPHS, "graphs in one file", parser.next.line)?;
        graphs.push(parser.graph(presets, &mut tally, graphs.is_empty())?);
        let line = parser.next.line;
        if parser.eat_sign(b';')? {
            parser.lexer.warn(line, "a `;` after the graph's closing brace is not DOT, and is ignored".into());
        }
    }
    Ok(Document { graphs, warnings: parser.lexer.warnings })
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    next: Token<'a>,
}

impl<'a> Parser<'a> {
    fn graph(&mut self, presets: &Presets, tally: &mut Tally, first: bool) -> Result<Graph, Error> {
        let strict = self.eat(Kind::Strict)?;
        let directed = self.eat(Kind::Digraph)?;
        if !directed && !self.eat(Kind::Graph)? {
            let after_graph = "another graph or the end of the file after the closing `}`";
            return Err(self.expected(if first || strict { "`digraph` or `graph`" } else { after_graph }));
        }
        let name = self.optional_name()?.map(Cow::into_owned);
        let mut builder = Builder::new(name, directed, strict, presets, tally);
        self.block(&mut builder)?;
        Ok(builder.finish())
    }

    fn block(&mut self, builder: &mut Builder) -> Result<(), Error> {
        let opened = self.next.line;
        self.expect_sign(b'{', "`{`")?;
        while !self.eat_sign(b'}')? {
            if self.next.kind == Kind::End {
                let cause = format!("the file ends before the `{{` of line {opened} is closed with `}}`");
                return Err(self.lexer.error_at(self.next.offset, cause));
            }
            builder.at_line(self.next.line);
            self.statement(builder)?;
            self.eat_sign(b';')?;
        }
        Ok(())
    }

    fn statement(&mut self, builder: &mut Builder) -> Result<(), Error> {
        let first = match self.next.kind {
            Kind::Graph => return self.defaults(builder, Target::Graph),
            Kind::Node => return self.defaults(builder, Target::Node),
            Kind::Edge => return self.defaults(builder, Target::Edge),
            Kind::Subgraph | Kind::Sign(b'{') => self.subgraph(builder)?,
            _ => {
                let name = self.id("a statement or `}`")?;
                if self.next.kind == Kind::Sign(b'=') {
                    let assignment = self.assignment(builder, &name.text)?;
                    return builder.set_defaults(Target::Graph, &[assignment]);
                }
                self.node_list(builder, name)?
            }
        };
        let mut ends = vec![first];
        while self.edge_operator(builder.is_directed())? {
            limits::check(ends.len(), limits::EDGES, "edges", self.next.line)?;
            ends.push(if matches!(self.next.kind, Kind::Subgraph | Kind::Sign(b'{')) {
                self.subgraph(builder)?
            } else {
                let name = self.id("a node or subgraph at the end of the edge")?;
                self.node_list(builder, name)?
            });
        }
        let attributes = self.attribute_lists(builder)?;
        builder.add_statement(ends, attributes)
    }

    fn defaults(&mut self, builder: &mut Builder, target: Target) -> Result<(), Error> {
        let keyword = self.advance()?;
        if self.at_id() {
            self.advance()?;
            self.expect_sign(b'=', &format!("`[` after the keyword `{}`", keyword.text))?;
            self.lexer.warn(keyword.line, "attribute macros are not implemented; the name is ignored".into());
        }
        if self.next.kind != Kind::Sign(b'[') {
            return Err(
                self.expected(&format!("`[` after the keyword `{}` (quote it to use it as a name)", keyword.text))
            );
        }
        let attributes = self.attribute_lists(builder)?;
        builder.set_defaults(target, &attributes)
    }

    fn subgraph(&mut self, builder: &mut Builder) -> Result<EdgeEnd, Error> {
        let name = if self.eat(Kind::Subgraph)? { self.optional_name()? } else { None };
        builder.at_line(self.next.line);
        let index = builder.open_subgraph(name.as_deref())?;
        self.block(builder)?;
        builder.close_subgraph();
        Ok(EdgeEnd::Subgraph(index))
    }

    fn node_list(&mut self, builder: &mut Builder, mut name: Token<'a>) -> Result<EdgeEnd, Error> {
        let mut mentions = Vec::with_capacity(1);
        loop {
            limits::check(mentions.len() + 1, limits::NODES, "nodes", name.line)?;
            mentions.push(Mention { node: builder.mention(&name.text)?, port: self.port()? });
            if !self.eat_sign(b',')? {
                return Ok(EdgeEnd::Nodes(mentions));
            }
            name = self.id("a node after `,`")?;
        }
    }

    fn port(&mut self) -> Result<Option<Value>, Error> {
        if !self.eat_sign(b':')? {
            return Ok(None);
        }
        let mut port = self.id("a port after `:`")?;
        if self.eat_sign(b':')? {
            port.text = format!("{}:{}", port.text, self.id("a compass point after `:`")?.text).into();
        }
        Ok(Some(Value { text: port.text.into(), html: false, line: port.line }))
    }

    fn edge_operator(&mut self, directed: bool) -> Result<bool, Error> {
        let cause = match (self.next.kind, directed) {
            (Kind::Arrow, true) | (Kind::Dashes, false) => return self.advance().map(|_| true),
            (Kind::Dashes, true) => "`--` in a digraph: write `->`, or start the file with `graph`",
            (Kind::Arrow, false) => "`->` in an undirected graph: write `--`, or start the file with `digraph`",
            _ => return Ok(false),
        };
        Err(self.lexer.error_at(self.next.offset, cause))
    }

    fn attribute_lists(&mut self, builder: &mut Builder) -> Result<Vec<Assignment>, Error> {
        let mut attributes = Vec::new();
        while self.eat_sign(b'[')? {
            while !self.eat_sign(b']')? {
                let name = self.id("an attribute or `]`")?;
                attributes.push(self.assignment(builder, &name.text)?);
                if !self.eat_sign(b',')? {
                    self.eat_sign(b';')?;
                }
            }
        }
        Ok(attributes)
    }

    fn assignment(&mut self, builder: &mut Builder, name: &str) -> Result<Assignment, Error> {
        if !self.eat_sign(b'=')? {
            return Err(self.expected(&format!("`=` after the attribute name `{name:.40}`")));
        }
        let value = self.id("a value after `=`")?;
        let value = Value { text: value.text.into(), html: value.kind == Kind::Html, line: value.line };
        Ok((builder.attribute_name(name), value))
    }

    fn optional_name(&mut self) -> Result<Option<Cow<'a, str>>, Error> {
        Ok(if self.at_id() { Some(self.id("a name")?.text) } else { None })
    }

    fn at_id(&self) -> bool {
        matches!(self.next.kind, Kind::Bare | Kind::Quoted | Kind::Html)
    }

    /// A name or value, with strings that `+` joins.
    fn id(&mut self, wanted: &str) -> Result<Token<'a>, Error> {
        if !self.at_id() {
            return Err(self.expected(wanted));
        }
        let mut id = self.advance()?;
        while id.kind != Kind::Bare && self.eat_sign(b'+')? {
            if !matches!(self.next.kind, Kind::Quoted | Kind::Html) {
                return Err(self.expected("a quoted string after `+`"));
            }
            id.text.to_mut().push_str(&self.advance()?.text);
            id.kind = Kind::Quoted;
        }
        Ok(id)
    }

    fn advance(&mut self) -> Result<Token<'a>, Error> {
        let following = self.lexer.next_token()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    fn eat(&mut self, kind: Kind) -> Result<bool, Error> {
        let found = self.next.kind == kind;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn eat_sign(&mut self, sign: u8) -> Result<bool, Error> {
        self.eat(Kind::Sign(sign))
    }

    fn expect_sign(&mut self, sign: u8, wanted: &str) -> Result<(), Error> {
        if self.eat_sign(sign)? { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn expected(&self, wanted: &str) -> Error {
        let text = &self.next.text;
        let found = match self.next.kind {
            Kind::End => "the end of the file".into(),
            Kind::Quoted => "a quoted string".into(),
            Kind::Html => "an HTML label".into(),
            Kind::Bare | Kind::Arrow | Kind::Dashes | Kind::Sign(_) => format!("`{text:.40}`"),
            _ => format!("the keyword `{text}`"),
        };
        self.lexer.error_at(self.next.offset, format!("expected {wanted}, found {found}"))
    }
}
