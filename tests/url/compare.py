"""Compares with urllib.parse, on the URLs in standard input. The arguments run answer.lua."""

import json
import random
import re
import subprocess
import sys
import unicodedata
from urllib.parse import urljoin, urlsplit


def ask(function: str, cases: list[tuple]) -> list:
    calls = json.dumps([[function, *case] for case in cases]).encode()
    run = subprocess.run(sys.argv[1:], input=calls, stdout=subprocess.PIPE, check=True)
    return json.loads(run.stdout)


def compare(title: str, cases: list, ours: list, theirs: list) -> bool:
    wrong = [row for row in zip(cases, ours, theirs, strict=True) if row[1] != row[2]]
    print(f"{title}: {len(cases)} cases, {len(wrong)} differ", *wrong[:10], sep="\n  ")
    return len(cases) > 500 and not wrong


def without_empty(parts: dict | bool) -> dict | bool:
    # Python does not tell an empty part from an absent one.
    return parts and {name: part for name, part in parts.items() if part not in ("", None)}


def by_python(url: str) -> dict | bool:
    try:
        parts = urlsplit(url)
        return without_empty({
            "scheme": parts.scheme, "user": parts.username, "password": parts.password,
            "host": parts.hostname, "port": parts.port, "path": parts.path, "query": parts.query,
            "fragment": parts.fragment,
        })
    except ValueError:
        return False


def compare_parts(title: str, urls: list[str]) -> bool:
    ours = [without_empty(parts) for parts in ask("parse", [(url,) for url in urls])]
    return compare(title, urls, ours, [by_python(url) for url in urls])


def has_plain_host(url: str) -> bool:
    # Python takes any ASCII in a host, where the RFC does not.
    return not re.match(r'[^/]*//[^/?#]*[\\"<>^`{|}]', url)


def in_lower_case(url: str) -> str:
    return re.sub(r"^[^/]*//[^/?#]*", lambda front: front[0].lower(), url)


rng = random.Random(19)
found = sorted(set(re.findall(r"""https?://[^\s)'";]+""", sys.stdin.buffer.read().decode())))
urls = [url for url in found if has_plain_host(url)]
odd = [url for url in found if not has_plain_host(url)]
valid = [url for url in urls if by_python(url)]

# When it joins, Python drops empty segments, queries and fragments, keeps the dot segments of a
# link with a host, and takes a link that starts with "/\".
simple = [url for url in valid if not re.search(r"//.*//|[?#]$|\?#|/\.$|/\\", url)]
tails = [tail for url in simple if (tail := url.split("/", 3)[3:]) and ":" not in tail[0]]
links = [
    (rng.choice(simple), start + tail)
    for [tail] in tails
    for start in ["/", "./", "../", "a/../../", "//example.com/"]
]
links += [(rng.choice(simple), url) for url in simple]

# Each character that NFKC changes. Python allows spaces, and those that become a backslash.
characters = [
    character
    for character in map(chr, range(0xA0, 0x20000))
    if (mapped := unicodedata.normalize("NFKC", character)) != character
    and not character.isspace() and "\\" not in mapped
]

results = [
    compare_parts("real URLs", urls),
    compare_parts("with a user and a port", [
        re.sub(r"//([^/?#:]*)", r"//me:p%40ss@\1:8080", url, count=1) for url in valid
    ]),
    compare_parts("characters in an authority", [f"//a{c}b@example.com" for c in characters]),
    compare("built again", valid, ask("rebuild", [(url,) for url in valid]),
            [in_lower_case(url) for url in valid]),
    compare("links", links, ask("resolve", links), [urljoin(*link) for link in links]),
]
taken = [url for url, parts in zip(odd, ask("parse", [(url,) for url in odd])) if parts]
print(f"hosts that only Python takes: {len(odd)} cases, {len(taken)} taken", *taken[:10])
sys.exit(not all(results) or bool(taken))
