"""Has shells read what `quote` writes, and compares `split` with shlex.

The arguments are the command that runs words.lua. SHELLS may list other shells, between commas.
A shell runs in a temporary folder, which is also its home and all of its path.
"""

import itertools
import os
import random
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SHELLS = os.environ.get("SHELLS", "dash,bash,bash --posix").split(",")
LOCALES = ["C", "C.UTF-8"]
PRINT = b"printf '%s\\0' "
# Prints its own name and its arguments.
PROGRAM = b"#!/bin/sh\n" + PRINT + b'"${0##*/}" "$@"\n'

SYNTAX = b"""
    case do done elif else esac fi for if in then until while coproc function select time
    a=b a+=b a= a[1]=b a.b=c =a a: { } {a,b} {1..3} {a} ! !a !! [[ ]] ( ) ~ ~+ a=~ # a#b * ? [a]
    $a ${a} $(a) `a` $'a' a;a a&a a|a <a >a \\ ' " 0 1 2 10 %1 % a%1 -a --a=b a-b=c @ + , a+b ^a
""".split() + [b"a b", b"a\nb", b"a\\\nb", b"\xc3\xa9", b"\xff"]
BYTES = [bytes([byte]) for byte in range(1, 256)]

rng = random.Random(301)
Words = list[bytes]


def ask(function: str, cases: list[Words]) -> list[Words | None]:
    lines = "".join(" ".join("x" + word.hex() for word in words) + "\n" for words in cases)
    answers = subprocess.check_output([*sys.argv[1:], function], input=lines, text=True)
    return [
        None if line == "nil" else [bytes.fromhex(word[1:]) for word in line.split()]
        for line in answers.splitlines()
    ]


def report(title: str, cases: list, expected: list, actual: list) -> bool:
    wrong = [case for case, a, b in itertools.zip_longest(cases, expected, actual) if a != b]
    print(f"{title}: {len(cases)} cases, {len(wrong)} differ", *wrong[:10])
    return not wrong


def check_shell(shell: str, title: str, form: bytes, cases: list[Words], folder: str) -> bool:
    """Each case, quoted in place of the `@` of the form, must print its words."""
    commands = [form.replace(b"@", text) for [text] in ask("quote", cases)]
    script = Path(folder, ".script")
    script.write_bytes(b"".join(command + b"\nprintf '\\0END\\0'\n" for command in commands))
    expected = [b"".join(word + b"\0" for word in words) for words in cases]
    name, *options = shell.split()
    outputs = []
    for locale in LOCALES:
        outputs += subprocess.run(
            [shutil.which(name), *options, script], cwd=folder, timeout=60,
            env={"PATH": folder, "HOME": folder, "LC_ALL": locale},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        ).stdout.split(b"\0END\0")[:-1]
    return report(f"{shell}, {title}", commands * len(LOCALES), expected * len(LOCALES), outputs)


def random_word() -> bytes:
    return b"".join(rng.choices(rng.choice([BYTES, SYNTAX]), k=rng.randrange(5)))


def check_quote(shell: str, folder: str) -> list[bool]:
    punctuation = [byte for byte in BYTES if byte < b"\x80" and not byte.isalnum()]
    single = [[word] for word in [b"", *SYNTAX, *BYTES]]
    pairs = [[a + b] for a in punctuation for b in punctuation]
    arrays = [[random_word() for _ in range(rng.randint(1, 6))] for _ in range(2000)]
    # bash takes a command that starts with % for a job, however it is quoted.
    names = [word for word in SYNTAX if not (word.startswith(b"%") and "bash" in shell)]
    return [
        check_shell(shell, *place, folder) for place in [
            ("arguments", PRINT + b"@", single + pairs + arrays),
            ("the first word", b"@", [[name, b"a"] for name in names]),
            ("a path as the first word", b"./@", [[name, b"a"] for name in SYNTAX]),
            ("after an assignment", b"a=1 @", [[name] for name in names]),
            ("before a redirection", PRINT + b"@</dev/null", single),
            ("a value", b"a=@; " + PRINT + b'"$a"', single),
            ("a loop's words", b"for a in @; do " + PRINT + b'"$a"; done', single),
            ("a pattern", b"case @ in @) " + PRINT + b"@;; esac", single),
        ]
    ]


def by_shlex(text: bytes) -> Words | None:
    try:
        return [word.encode("latin-1") for word in shlex.split(text.decode("latin-1"))]
    except ValueError:
        return None


def check_split() -> bool:
    special = [bytes([byte]) for byte in b"a \t\r\n'\"\\$`#"]
    texts = [b"".join(text) for n in range(5) for text in itertools.product(special, repeat=n)]
    for parts in [special, special * 20 + BYTES + [b"\0"], special + [b"a" * 30]]:
        texts += [b"".join(rng.choices(parts, k=rng.randrange(25))) for _ in range(5000)]
    ours = ask("split", [[text] for text in texts])
    return report("split against shlex", texts, list(map(by_shlex, texts)), ours)


results = [check_split()]
with tempfile.TemporaryDirectory() as temporary:
    for program in SYNTAX:
        path = Path(temporary, os.fsdecode(program))
        path.write_bytes(PROGRAM)
        path.chmod(0o700)
    for each in SHELLS:
        results += check_quote(each, temporary)
sys.exit(not all(results))
