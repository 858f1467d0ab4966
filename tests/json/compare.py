"""Usage: compare.py DIRECTORY COMMAND...

Has the command, which is rewrite.lua, read and write each .json file in the directory, and
compares its bytes with Python's. The Lua must have integers, or 1.0 would come back as 1.
"""

import json
import pathlib
import subprocess
import sys


def integer(digits: str) -> int | float:
    return int(digits) if -(2**63) <= int(digits) < 2**63 else float(digits)


def rewritten(path: pathlib.Path) -> list[str]:
    value = json.loads(path.read_bytes(), parse_int=integer)
    texts = [
        json.dumps(value, sort_keys=True, indent=2, ensure_ascii=False),
        json.dumps(value, separators=(",", ":"), ensure_ascii=False),
        json.dumps(value, sort_keys=True, separators=(",", ":")),
    ]
    return [text.encode().hex() for text in texts]


def main(directory: str, *command: str) -> int:
    paths = sorted(path for path in pathlib.Path(directory).rglob("*.json") if path.is_file())
    lines = subprocess.check_output([*command, *map(str, paths)], text=True).splitlines()
    failures = [path for n, path in enumerate(paths) if lines[3 * n : 3 * n + 3] != rewritten(path)]
    for path in failures:
        print(f"FAILED {path}: other bytes than Python's")
    print(f"{len(paths)} files, {len(failures)} failed")
    return 1 if failures or not paths else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
