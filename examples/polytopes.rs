//! Writes the face lattices of the seven polytopes in Chimani and Hungerländer's experiments as DOT.
//!
//! Usage: `cargo run --release --example polytopes [FOLDER]`, by default `examples/polytopes`.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::path::PathBuf;

use nalgebra::{DMatrix, DVector};

type Point = Vec<f64>;
/// The indices of a face's vertices.
type Face = BTreeSet<usize>;

const TOLERANCE: f64 = 1e-7;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::args_os().nth(1).map_or_else(|| "examples/polytopes".into(), PathBuf::from);
    std::fs::create_dir_all(&folder)?;
    for (name, vertices) in polytopes() {
        let levels = face_lattice(&vertices);
        std::fs::write(folder.join(format!("{name}.dot")), to_dot(name, &levels)?)?;
        println!("{name}: {:?} faces", levels.iter().map(Vec::len).collect::<Vec<_>>());
    }
    Ok(())
}

fn polytopes() -> [(&'static str, Vec<Point>); 7] {
    let phi = (1.0 + 5f64.sqrt()) / 2.0;
    let cube = orbits(&[&[1.0; 3]]);
    [
        ("tetrahedron", cube.iter().filter(|point| point.iter().product::<f64>() > 0.0).cloned().collect()),
        ("octahedron", orbits(&[&[1.0, 0.0, 0.0]])),
        ("cube3", cube),
        ("dodecahedron", orbits(&[&[1.0; 3], &[0.0, 1.0 / phi, phi]])),
        ("icosahedron", orbits(&[&[0.0, 1.0, phi]])),
        ("cube4", orbits(&[&[1.0; 4]])),
        ("soccer", orbits(&[&[0.0, 1.0, 3.0 * phi], &[1.0, 2.0 + phi, 2.0 * phi], &[phi, 2.0, 2.0 * phi + 1.0]])),
    ]
}

/// The distinct points that come from `seeds` by rotating the coordinates and changing their signs.
fn orbits(seeds: &[&[f64]]) -> Vec<Point> {
    let mut points = Vec::new();
    for seed in seeds {
        let dimension = seed.len();
        for (turn, signs) in (0..dimension).flat_map(|turn| (0..1 << dimension).map(move |signs| (turn, signs))) {
            let coordinate = |axis: usize| seed[(axis + turn) % dimension] * [1.0, -1.0][signs >> axis & 1];
            let point: Point = (0..dimension).map(coordinate).collect();
            if !points.contains(&point) {
                points.push(point);
            }
        }
    }
    points
}

/// The proper faces by dimension, from the vertices to the facets.
fn face_lattice(vertices: &[Point]) -> Vec<Vec<Face>> {
    let mut facets = BTreeSet::new();
    collect_facets(vertices, &mut Vec::new(), &mut facets);
    let mut levels = vec![Vec::from_iter(facets.iter().cloned())];
    while levels.len() < vertices[0].len() {
        let sides: BTreeSet<_> = levels[0].iter().flat_map(|face| sides(face, &facets)).collect();
        levels.insert(0, Vec::from_iter(sides));
    }
    levels
}

/// Tries the hyperplane through every extension of `chosen`. The origin must be inside the polytope.
fn collect_facets(vertices: &[Point], chosen: &mut Vec<usize>, facets: &mut BTreeSet<Face>) {
    let dimension = vertices[0].len();
    if chosen.len() < dimension {
        for next in chosen.last().map_or(0, |last| last + 1)..vertices.len() {
            chosen.push(next);
            collect_facets(vertices, chosen, facets);
            chosen.pop();
        }
        return;
    }
    let corners = DMatrix::from_fn(dimension, dimension, |row, axis| vertices[chosen[row]][axis]).lu();
    let normal = corners.solve(&DVector::repeat(dimension, 1.0)).filter(|_| corners.determinant().abs() > TOLERANCE);
    let Some(normal) = normal else { return };
    let height = |vertex: usize| vertices[vertex].iter().zip(&normal).map(|(a, b)| a * b).sum::<f64>() - 1.0;
    if (0..vertices.len()).all(|vertex| height(vertex) < TOLERANCE) {
        facets.insert((0..vertices.len()).filter(|&vertex| height(vertex) > -TOLERANCE).collect());
    }
}

/// The faces one dimension below `face`: the largest of its proper intersections with facets.
fn sides(face: &Face, facets: &BTreeSet<Face>) -> Vec<Face> {
    let parts: BTreeSet<Face> = facets.iter().map(|facet| face & facet).filter(|part| part != face).collect();
    let is_largest = |part: &&Face| !parts.iter().any(|other| other != *part && other.is_superset(part));
    parts.iter().filter(is_largest).cloned().collect()
}

fn to_dot(name: &str, levels: &[Vec<Face>]) -> Result<String, std::fmt::Error> {
    let id = |level: usize, index: usize| format!("{}{index}", ["v", "e", "f", "c"][level]);
    let mut dot = format!("// Face lattice, written by examples/polytopes.rs.\ndigraph {name} {{\n");
    writeln!(dot, "  node [shape=circle, fixedsize=true, width=0.4, fontsize=10]\n  edge [arrowhead=none]")?;
    for (level, faces) in levels.iter().enumerate() {
        for index in 0..faces.len() {
            writeln!(dot, "  {} [mlvo_level={level}]", id(level, index))?;
        }
    }
    for (level, pair) in levels.windows(2).enumerate() {
        for (index, side) in pair[0].iter().enumerate() {
            for (other, _) in pair[1].iter().enumerate().filter(|(_, face)| face.is_superset(side)) {
                writeln!(dot, "  {} -> {}", id(level, index), id(level + 1, other))?;
            }
        }
    }
    Ok(dot + "}\n")
}
