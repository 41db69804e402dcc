"""Check that HiGHS, given the models of --export-model, finds the optimum that we prove."""

import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import highspy

BINARY = os.environ.get("MLVO", "target/release/mlvo-layout")
TETRAHEDRON = Path(__file__).parent.parent / "examples/polytopes/tetrahedron.dot"
CONSTRAINED = """digraph { subgraph cluster_x { a; c; subgraph cluster_y { d; g } }
    a -> {c d e}; b -> {c e} [weight=2]; {c e} -> f; d -> g; a -> f; h -> {i j} }"""
PINNED = """digraph { a [mlvo_column=0]; b [mlvo_column=2]; {rank=same; x -> y}
    a -> {y z}; b -> {x z}; c -> {x y z}; a -> y }"""


def random_graph(seed: int) -> str:
    rng = random.Random(seed)
    levels = [level for level in range(3) for _ in range(rng.randint(2, 3))]
    lines = [f"{node} [mlvo_level={level}]" for node, level in enumerate(levels)]
    for upper, lower in itertools.combinations(range(len(levels)), 2):
        if rng.random() < (0, 0.65, 0.12)[levels[lower] - levels[upper]]:
            lines.append(f"{upper} -> {lower} [weight={rng.randint(1, 3)}]")
    return "digraph {" + "\n".join(lines) + "}"


def our_optimum(source: Path, flags: list[str]) -> float:
    report = source.with_suffix(".json")
    command = [BINARY, str(source), "-o", os.devnull, "--report", str(report), "--time-limit", "60", *flags]
    subprocess.run(command, check=True)
    result = json.loads(report.read_text())
    if not result["optimal"]:
        sys.exit(f"not proved: {command}")
    return float(result["value"])


def exported(source: Path, kind: str, flags: list[str]) -> highspy.Highs:
    path = source.with_suffix(".lp")
    subprocess.run([BINARY, str(source), "--export-model", kind, str(path), *flags], check=True)
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    if solver.readModel(str(path)) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS cannot read the {kind} model")
    return solver


def solve(solver: highspy.Highs) -> float:
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS ended with {solver.getModelStatus()}")
    return float(solver.getObjectiveValue())


def binaries(solver: highspy.Highs) -> dict[str, int]:
    """The value of each binary variable in the solution."""
    model = solver.getLp()
    columns = zip(model.col_names_, model.integrality_, solver.getSolution().col_value, strict=False)
    return {name: round(value) for name, kind, value in columns if kind == highspy.HighsVarType.kInteger}


def solve_at(solver: highspy.Highs, values: dict[str, int]) -> float:
    """HiGHS solves no quadratic model with integers, so these are fixed."""
    for column, name in enumerate(solver.getLp().col_names_):
        if name in values:
            solver.changeColBounds(column, values[name], values[name])
            solver.changeColIntegrality(column, highspy.HighsVarType.kContinuous)
    return solve(solver)


def check(source: Path, style: str, align: str, objective: str) -> bool:
    flags = ["--effort", "exact", "--style", style, "--align", align, "--objective", objective]
    ours = our_optimum(source, flags)
    linear = exported(source, "mlcm" if objective == "crossings" else "dml", flags)
    theirs = [solve(linear)]
    if objective != "crossings":
        theirs += [solve_at(exported(source, kind, flags), binaries(linear)) for kind in ("dmq", "om")]
    holds = all(abs(value - ours) < 1e-3 for value in theirs)
    if objective == "verticality":
        # No distance exceeds its square, and only 0 has the square 0.
        unsquared = solve(exported(source, "lc", flags))
        holds &= min(ours, 1) - 1e-3 <= unsquared <= ours + 1e-3
    print("ok   " if holds else "WRONG", source.stem, style, align, objective, ours, [round(v, 3) for v in theirs])
    return holds


def main() -> int:
    variants = [("non-proper", "verticality")] + [("proper", name) for name in ("verticality", "crossings", "combined")]
    graphs = {"clusters": CONSTRAINED, "pins": PINNED} | {f"random{seed}": random_graph(seed) for seed in range(3)}
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text in graphs.items():
            source = Path(folder, f"{name}.dot")
            source.write_text(text)
            for (style, objective), align in itertools.product(variants, ("narrow", "wide")):
                results.append(check(source, style, align, objective))
        source = Path(folder, TETRAHEDRON.name)
        source.write_text(TETRAHEDRON.read_text())
        results.append(check(source, "proper", "narrow", "verticality"))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
