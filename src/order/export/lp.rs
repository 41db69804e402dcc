//! A mixed-integer program with a quadratic objective, and its text in the CPLEX LP format.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter, Write};
use std::ops::{Add, Mul, Sub};

use crate::error::Error;

/// The most coefficients in a model, which makes a file of some hundred megabytes.
const MOST_TERMS: usize = 20_000_000;
/// The variable that is fixed to 1. Not every reader takes a constant in the objective.
const ONE: usize = 0;

/// A linear expression.
#[derive(Clone, Default)]
pub(super) struct Sum(Vec<(usize, f64)>);

impl Sum {
    pub fn constant(value: f64) -> Self {
        Self(vec![(ONE, value)])
    }

    /// Sorted, with one term for each variable that counts.
    fn collected(self) -> impl Iterator<Item = (usize, f64)> {
        let mut terms = BTreeMap::new();
        self.0.into_iter().for_each(|(variable, factor)| *terms.entry(variable).or_insert(0.0) += factor);
        terms.into_iter().filter(|term| term.1 != 0.0)
    }
}

impl Add for Sum {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Sum {
    type Output = Self;

    fn mul(self, scale: f64) -> Self {
        Self(self.0.into_iter().map(|(variable, factor)| (variable, scale * factor)).collect())
    }
}

impl std::iter::Sum for Sum {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

pub(super) struct Program {
    names: Vec<String>,
    binaries: Vec<usize>,
    linear: BTreeMap<usize, f64>,
    quadratic: BTreeMap<(usize, usize), f64>,
    rows: String,
    row_count: usize,
    terms: usize,
}

impl Default for Program {
    fn default() -> Self {
        Self {
            names: vec!["one".into()],
            binaries: Vec::new(),
            linear: BTreeMap::from([(ONE, 0.0)]),
            quadratic: BTreeMap::new(),
            rows: " r0: one = 1\n".into(),
            row_count: 1,
            terms: 0,
        }
    }
}

impl Program {
    /// A new variable of 0 or more.
    pub fn continuous(&mut self, name: String) -> Sum {
        self.names.push(name);
        Sum(vec![(self.names.len() - 1, 1.0)])
    }

    pub fn binary(&mut self, name: String) -> Sum {
        self.binaries.push(self.names.len());
        self.continuous(name)
    }

    /// Fails if `terms` more coefficients would make the model too large.
    pub fn has_room_for(&self, terms: usize) -> Result<(), Error> {
        if self.terms.saturating_add(terms) <= MOST_TERMS {
            return Ok(());
        }
        let advice = "--style non-proper and --align narrow make it smaller";
        Err(Error::TooLarge(format!("the model has more than {MOST_TERMS} coefficients; {advice}")))
    }

    fn count(&mut self, terms: usize) -> Result<(), Error> {
        self.terms += terms;
        self.has_room_for(0)
    }

    pub fn at_least(&mut self, sum: Sum, least: f64) -> Result<(), Error> {
        self.constrain(sum, ">=", least)
    }

    pub fn equal(&mut self, sum: Sum, value: f64) -> Result<(), Error> {
        self.constrain(sum, "=", value)
    }

    fn constrain(&mut self, sum: Sum, relation: &str, limit: f64) -> Result<(), Error> {
        self.count(sum.0.len())?;
        let mut terms = sum.collected().peekable();
        let limit = limit - terms.next_if(|term| term.0 == ONE).map_or(0.0, |term| term.1);
        if terms.peek().is_some() {
            let terms = wrapped(terms.map(|(variable, factor)| (factor, &self.names[variable])));
            writeln!(self.rows, " r{}:{terms} {relation} {limit}", self.row_count).expect("a string takes any write");
            self.row_count += 1;
        }
        Ok(())
    }

    pub fn pay(&mut self, sum: Sum) {
        sum.0.into_iter().for_each(|(variable, factor)| *self.linear.entry(variable).or_default() += factor);
    }

    pub fn pay_square(&mut self, sum: Sum, price: f64) -> Result<(), Error> {
        let terms: Vec<_> = sum.collected().collect();
        self.count(terms.len() * (terms.len() + 1) / 2)?;
        for (index, &(second, second_factor)) in terms.iter().enumerate() {
            for &(first, first_factor) in &terms[..=index] {
                let slot = match first {
                    ONE => self.linear.entry(second).or_default(),
                    _ => self.quadratic.entry((first, second)).or_default(),
                };
                *slot += price * first_factor * second_factor * if first == second { 1.0 } else { 2.0 };
            }
        }
        Ok(())
    }
}

/// Readers limit the length of a line.
fn wrapped(terms: impl Iterator<Item = (f64, impl Display)>) -> String {
    let term = |(index, (factor, name)): (usize, (f64, _))| {
        let gap = if index % 5 == 4 { "\n  " } else { " " };
        format!("{gap}{} {} {name}", if factor < 0.0 { '-' } else { '+' }, factor.abs())
    };
    terms.enumerate().map(term).collect()
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let names = &self.names;
        writeln!(out, "\\ xC_U_V is 1 if U is left of V in component C, and pC_U is the column of U.")?;
        write!(
            out,
            "Minimize\n cost:{}",
            wrapped(self.linear.iter().map(|(&variable, &factor)| (factor, &names[variable])))
        )?;
        if !self.quadratic.is_empty() {
            let product = |(&(first, second), &factor): (&(usize, usize), &f64)| {
                let (a, b) = (&names[first], &names[second]);
                (2.0 * factor, if first == second { format!("{a}^2") } else { format!("{a} * {b}") })
            };
            write!(out, "\n + [{} ] / 2", wrapped(self.quadratic.iter().map(product)))?;
        }
        write!(out, "\nSubject To\n{}", self.rows)?;
        if !self.binaries.is_empty() {
            writeln!(out, "Binary")?;
            self.binaries.iter().try_for_each(|&variable| writeln!(out, " {}", names[variable]))?;
        }
        writeln!(out, "End")
    }
}
