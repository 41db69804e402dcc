#!/usr/bin/env python3
"""Build the release files for this machine: the wheel, and an archive of the same binary.

Needs Rust, Python 3.10 and `pip install -r release/requirements.txt`.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import licences

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = "mlvo-layout.exe" if sys.platform == "win32" else "mlvo-layout"
COMPLETIONS = {
    "bash": "mlvo-layout.bash",
    "elvish": "mlvo-layout.elv",
    "fish": "mlvo-layout.fish",
    "powershell": "_mlvo-layout.ps1",
    "zsh": "_mlvo-layout",
}


def build_wheel(scratch: Path, notices: Path) -> Path:
    """maturin takes licences only from the project's folder, so `notices` is there for a moment."""
    beside_ours = Path(shutil.copy(notices, ROOT))
    try:
        subprocess.run([sys.executable, "-m", "maturin", "build", "--release", "--out", scratch], cwd=ROOT, check=True)
    finally:
        beside_ours.unlink()
    [wheel] = scratch.glob("*.whl")
    return wheel


def fill_archive(folder: Path, wheel: Path, notices: Path) -> None:
    (folder / "completions").mkdir(parents=True)
    program = folder / PROGRAM
    with zipfile.ZipFile(wheel) as contents:
        [member] = (name for name in contents.namelist() if name.endswith(f".data/scripts/{PROGRAM}"))
        program.write_bytes(contents.read(member))
    program.chmod(0o755)
    (folder / "mlvo-layout.1").write_bytes(subprocess.check_output([program, "man"]))
    for shell, name in COMPLETIONS.items():
        (folder / "completions" / name).write_bytes(subprocess.check_output([program, "completions", shell]))
    for file in (ROOT / "README.md", ROOT / "LICENSE-APACHE", ROOT / "LICENSE-MIT", notices):
        shutil.copy(file, folder)
    shutil.copytree(ROOT / "docs", folder / "docs")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "dist", help="default: target/dist")
    out = parser.parse_args().out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    host = subprocess.check_output(["rustc", "--print", "host-tuple"], cwd=ROOT, text=True).strip()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        notices = scratch / "LICENSE-THIRD-PARTY"
        notices.write_text(licences.notices(ROOT, host), encoding="utf-8")
        wheel = build_wheel(scratch, notices)
        stem = f"mlvo-layout-{wheel.name.split('-')[1]}-{host}"
        fill_archive(scratch / stem, wheel, notices)
        print(shutil.make_archive(str(out / stem), "zip" if sys.platform == "win32" else "gztar", scratch, stem))
        print(shutil.copy(wheel, out))


if __name__ == "__main__":
    main()
