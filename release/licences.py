"""Gathers the licences of all that is linked into the command, or into the npm package."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice|patents", re.IGNORECASE)
NOT_LINKED = {"benches", "examples", "tests"}
INTRODUCTION = """mlvo-layout holds the software below, and Rust's standard library (MIT OR Apache-2.0, copyright the Rust
Project Contributors). The list is followed by the licence files that each package ships.
"""


def linked_packages(root: Path, crate: str, target: str) -> list[dict[str, Any]]:
    def cargo(*arguments: str) -> str:
        return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=root, encoding="utf-8")

    # Unlike `metadata`, `tree` knows which optional dependencies a build really has.
    tree = cargo("tree", f"--package={crate}", "--edges=normal,no-proc-macro", "--prefix=none", "--color=never", f"--target={target}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))["packages"]
    return [package for package in packages if package["source"] and (package["name"], f"v{package['version']}") in linked]


def bundled_package(folder: Path) -> dict[str, Any]:
    """An npm package, as cargo would describe it."""
    manifest = folder / "package.json"
    package: dict[str, Any] = json.loads(manifest.read_text(encoding="utf-8"))
    return {**package, "manifest_path": manifest, "repository": package.get("homepage")}


def licence_texts(package: dict[str, Any]) -> list[str]:
    """Also those in subfolders, which cover fonts and code from elsewhere."""
    folder = Path(package["manifest_path"]).parent
    files = (file.relative_to(folder) for file in sorted(folder.rglob("*")) if file.is_file() and file.suffix != ".rs")
    wanted = (file for file in files if any(map(LICENCE_FILE.match, file.parts)) and file.parts[0] not in NOT_LINKED)
    return [(folder / file).read_text(encoding="utf-8", errors="replace").strip() for file in wanted]


def standard_text(package: dict[str, Any], root: Path) -> str:
    """For a package that names its licence but ships no file."""
    choices = re.split(r" OR |/", package["license"] or "")
    if "Apache-2.0" in choices:
        return (root / "LICENSE-APACHE").read_text(encoding="utf-8").strip()
    if "MIT" in choices:
        holders = ", ".join(package["authors"]) or f"the authors of {package['name']}"
        terms = (root / "LICENSE-MIT").read_text(encoding="utf-8")
        return f"Copyright (c) {holders}\n\n{terms[terms.index('Permission is hereby') :].strip()}"
    raise SystemExit(f"{package['name']} ships no licence file, and there is no text here for {package['license']}")


def notices(root: Path, packages: list[dict[str, Any]]) -> str:
    listing, users = [], defaultdict(list)
    for package in packages:
        name = f"{package['name']} {package['version']}"
        listing.append(f"{name}: {package['license'] or 'see below'}  {package['repository'] or ''}".rstrip())
        for text in dict.fromkeys(licence_texts(package) or [standard_text(package, root)]):
            users[text].append(name)
    texts = (f"\n{'=' * 100}\nFor {', '.join(names)}\n\n{text}" for text, names in users.items())
    return "\n".join([INTRODUCTION, *listing, *texts, ""])
