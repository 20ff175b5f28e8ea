"""Check that the libraries still offer everything that a release offered.

    python3 .ci/api/check.py                     compare the working tree with every listing here
    python3 .ci/api/check.py --record COMMIT     print the listing of a release

A listing holds one fact about the public API on each line: that a function has a signature, that a
type has a field or implements a trait, that an enum can be matched exhaustively. Additions pass. A
fact that is no longer true fails. The check is stricter than the compiler, as any change to a
signature fails, even a renamed type parameter.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from facts import Api
from syntax import Json

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# This crate is published, but says that it is internal.
OUTSIDE_THE_PROMISE = {"nhpp_math"}


def document(tree: Path) -> dict[str, Json]:
    """rustdoc's JSON for each published library of the workspace in `tree`."""
    command = ["cargo", "metadata", "--no-deps", "--format-version", "1"]
    metadata = json.loads(subprocess.check_output(command, cwd=tree))
    libraries = [
        target["name"].replace("-", "_")
        for package in metadata["packages"]
        for target in package["targets"]
        if package["publish"] != [] and {"lib", "rlib"} & set(target["kind"])
    ]
    files = {name: Path(metadata["target_directory"], "doc", f"{name}.json") for name in libraries}
    for file in files.values():
        file.unlink(missing_ok=True)
    environment = {
        "RUSTDOC": str(HERE / "rustdoc"),
        "RUSTDOCFLAGS": "-Z unstable-options --output-format json --cap-lints allow",
    }
    command = ["cargo", "doc", "--quiet", "--workspace", "--lib", "--no-deps", "--locked"]
    subprocess.run(command, cwd=tree, env=os.environ | environment, check=True)
    return {name: json.loads(file.read_bytes()) for name, file in files.items()}


def record(commit: str) -> None:
    """Print the listing of `commit`."""
    with tempfile.TemporaryDirectory() as tree:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-xm", "-C", tree], input=archive, check=True)
        crates = document(Path(tree))
    print(f"# The public API of {commit}, from `check.py --record {commit}`.")
    print("\n".join(sorted(Api(crates, sorted(crates.keys() - OUTSIDE_THE_PROMISE)).facts())))


def check() -> int:
    """Report each released fact that no longer holds, and return how many there are."""
    crates = document(ROOT)
    listings = sorted(HERE.glob("*.txt"))
    if not listings:
        sys.exit(f"there is no listing in {HERE}; make one with --record")
    broken = 0
    for listing in listings:
        lines = listing.read_text(encoding="utf-8").splitlines()
        released = [line for line in lines if not line.startswith("#")]
        promised = {fact.split("::")[0] for fact in released}
        api = Api(crates, sorted(promised & crates.keys()))
        current = api.facts()
        lost = [fact for fact in released if fact not in current and api.renamed(fact) not in current]
        print(f"release {listing.stem}: {len(released) - len(lost)} of {len(released)} facts hold")
        for fact in lost:
            print(f"  no longer true: {fact}")
        broken += len(lost)
    return broken


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--record", metavar="COMMIT", help="print the listing of this commit")
    arguments = parser.parse_args()
    if arguments.record:
        record(arguments.record)
    elif check():
        sys.exit("Programs written against a release would break. Keep the old item, and add a new one.")
