#!/usr/bin/env python3
"""Build the release files for one platform: the wheel, and an archive of the same binary.
With --npm, build the npm package and the playground instead, which needs only Rust, Node and Python.

Needs Rust, Python 3.10 and `pip install -r release/requirements.txt`. Building for Windows on another
system also needs Wine, to run the command for its man page and completions.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import licences

ROOT = Path(__file__).resolve().parent.parent
OWN_LICENCES = (ROOT / "LICENSE-APACHE", ROOT / "LICENSE-MIT")
COMPLETIONS = {
    "bash": "mlvo-layout.bash",
    "elvish": "mlvo-layout.elv",
    "fish": "mlvo-layout.fish",
    "powershell": "_mlvo-layout.ps1",
    "zsh": "_mlvo-layout",
}


def build_wheel(target: str, scratch: Path, notices: Path) -> Path:
    """maturin takes licences only from the project's folder, so `notices` is there for a moment."""
    command: list[str | Path] = [sys.executable, "-m", "maturin", "build", "--release", "--target", target, "--out", scratch]
    if target.endswith("linux-gnu"):
        # Zig links against glibc 2.17, whichever this machine has.
        command += ["--zig", "--compatibility", "manylinux2014"]
    # maturin looks for Zig in the Python that is first on PATH.
    path = str(Path(sys.executable).parent) + os.pathsep + os.environ.get("PATH", os.defpath)
    beside_ours = Path(shutil.copy(notices, ROOT))
    try:
        subprocess.run(command, cwd=ROOT, env={**os.environ, "PATH": path}, check=True)
    finally:
        beside_ours.unlink()
    [wheel] = scratch.glob("*.whl")
    return wheel


def fill_archive(target: str, folder: Path, wheel: Path, notices: Path) -> None:
    (folder / "completions").mkdir(parents=True)
    program = folder / ("mlvo-layout.exe" if "windows" in target else "mlvo-layout")
    runner = ["wine"] if "windows" in target and sys.platform != "win32" else []
    with zipfile.ZipFile(wheel) as contents:
        [member] = (name for name in contents.namelist() if name.endswith(f".data/scripts/{program.name}"))
        program.write_bytes(contents.read(member))
    program.chmod(0o755)
    (folder / "mlvo-layout.1").write_bytes(subprocess.check_output([*runner, program, "man"]))
    for shell, name in COMPLETIONS.items():
        (folder / "completions" / name).write_bytes(subprocess.check_output([*runner, program, "completions", shell]))
    for file in (ROOT / "README.md", *OWN_LICENCES, notices):
        shutil.copy(file, folder)
    shutil.copytree(ROOT / "docs", folder / "docs")


def build_native(target: str, scratch: Path, out: Path) -> None:
    notices = scratch / "LICENSE-THIRD-PARTY"
    notices.write_text(licences.notices(ROOT, licences.linked_packages(ROOT, "mlvo-layout", target)), encoding="utf-8")
    wheel = build_wheel(target, scratch, notices)
    stem = f"mlvo-layout-{wheel.name.split('-')[1]}-{target}"
    fill_archive(target, scratch / stem, wheel, notices)
    print(shutil.make_archive(str(out / stem), "zip" if "windows" in target else "gztar", scratch, stem))
    print(shutil.copy(wheel, out))


def build_npm(scratch: Path, out: Path) -> None:
    js = ROOT / "js"
    subprocess.run([js / "build.sh"], check=True)
    manifest = json.loads((js / "package.json").read_text(encoding="utf-8"))
    # The files for script tags hold the dependencies.
    bundled = [licences.bundled_package(js / "node_modules" / name) for name in manifest["dependencies"]]
    notices = licences.notices(ROOT, licences.linked_packages(ROOT, "mlvo-wasm", "wasm32-unknown-unknown") + bundled)
    package, playground = scratch / "package", scratch / f"mlvo-layout-{manifest['version']}-playground"
    for folder in (package, playground):
        folder.mkdir()
        (folder / "LICENSE-THIRD-PARTY").write_text(notices, encoding="utf-8")
        for file in OWN_LICENCES:
            shutil.copy(file, folder)

    shutil.copy(js / "dist" / "playground.html", playground / "index.html")
    print(shutil.make_archive(str(out / playground.name), "zip", scratch, playground.name))
    shutil.copytree(js / "dist", package / "dist")
    shutil.copy(ROOT / "docs" / "javascript.md", package / "README.md")
    for key in ("devDependencies", "files", "scripts"):
        del manifest[key]
    (package / "package.json").write_text(json.dumps(manifest, indent=2) + "\n", encoding="utf-8")
    name = subprocess.check_output(["npm", "pack", "--silent", "--pack-destination", out], cwd=package, text=True)
    print(out / name.strip())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "dist", help="default: target/dist")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--target", help="this machine's (the default), or x86_64-pc-windows-gnu")
    kind.add_argument("--npm", action="store_true", help="build the npm package and the playground")
    arguments = parser.parse_args()
    out = arguments.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.npm:
            build_npm(Path(scratch), out)
        else:
            host = subprocess.check_output(["rustc", "--print", "host-tuple"], cwd=ROOT, text=True).strip()
            build_native(arguments.target or host, Path(scratch), out)


if __name__ == "__main__":
    main()
