"""Compares html.unescape with Python's. The arguments are the command that runs unescape.lua."""

import html
import html.entities
import random
import subprocess
import sys

SEPARATOR = "\n--\n"


def compare(title: str, cases: dict[str, str]) -> bool:
    text = SEPARATOR.join(cases).encode()
    output = subprocess.run(sys.argv[1:], input=text, stdout=subprocess.PIPE, check=True).stdout
    pairs = zip(cases.items(), output.decode().split(SEPARATOR), strict=True)
    wrong = [case for (case, expected), ours in pairs if ours != expected]
    print(f"{title}: {len(cases)} cases, {len(wrong)} differ", *wrong[:10])
    return not wrong


def by_python(cases: list[str]) -> dict[str, str]:
    return {case: html.unescape(case) for case in cases}


def by_the_standard(code: int) -> str:
    # Python drops the controls and noncharacters, which the standard keeps.
    return html.unescape(f"&#{code};") or chr(code)


names = list(html.entities.html5)
rng = random.Random(18)
parts = ["&", "&", "&", ";", "#9", "#;", "x", "é", " ", "in"]
forms = ["&{}", "&{}x;", "&{};", "&x{}"]
results = [
    compare("names", by_python([form.format(name) for name in names for form in forms])),
    compare("cut names", by_python(["&" + name[:-1] for name in names])),
    compare("mixtures", by_python([
        "".join(rng.choice(parts) + rng.choice(["", rng.choice(names)]) for _ in range(5))
        for _ in range(20000)
    ])),
    compare("numbers", {
        ("&#{};", "&#x{:x}", "&#X{:X};")[code % 3].format(code): by_the_standard(code)
        for code in range(0x110100)
    }),
]
sys.exit(not all(results))
