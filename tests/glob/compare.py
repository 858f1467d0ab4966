"""Usage: compare.py LINUX COMMAND...

Compares globs with bash's, and ignore rules with `git check-ignore`, in temporary directories.
LINUX has paths.txt, and a tree of real .gitignore files. COMMAND runs answer.lua.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

LINUX, COMMAND = Path(sys.argv[1]), sys.argv[2:]
# No settings of the user's, such as more ignore rules.
ENVIRONMENT = {"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8", "GIT_CONFIG_NOSYSTEM": "1"}
NAMES = ["a", "b", "ab", "ba", "a.c", ".a", "é", "aé", "-", "]", "a ", "#a", "!a", "{a}", "*", "a,b"]
ITEMS = ["a", "a", "b", ".c", "é", "*", "*", "*", "?", "[ab]", "[!a]", "[^b]", "[a-c]", "[]a]",
         "[a-]", "[é]", "[[:punct:]]", "[\\]-b]", "\\*", "\\ ", "\\#", "\\!", "{a}"]
ODD_ITEMS = ["[", "\\", "[b-a]", "[[:nope:]]", "[[:a]", "[a/]", " ", "#", "!", "/", "{a,b}"]
random.seed(24)


def run(command, given, **options):
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, **options).stdout


def compare(title, kind, cases):
    """Each case is a text, its paths, and those of them that should match."""
    questions = "".join(
        json.dumps({kind: text.encode().hex(), "paths": [path.encode().hex() for path in paths]})
        + "\n" for text, paths, _ in cases)
    answers = run(COMMAND, questions, text=True, check=True).splitlines()
    wrong = [(text, path, answer)
             for (text, paths, matching), line in zip(cases, answers, strict=True)
             for path, answer in zip(paths, line, strict=True)
             if (answer == "1") != (path in matching)]
    count, matches = sum(len(case[1]) for case in cases), sum(len(case[2]) for case in cases)
    print(f"{title}: {len(cases)} on {count} paths, of which {matches} match; {len(wrong)} differ")
    for text, path, answer in wrong[:10]:
        print(f"  {text[:200]!r} gives {answer} for {path!r}")
    return not wrong and 0 < matches < count


def random_tree(depth):
    """Paths, where a directory's ends in a slash."""
    for name in random.sample(NAMES, 7 if depth == 3 else 4):
        if depth > 0 and random.random() < 0.6:
            yield name + "/"
            yield from (f"{name}/{path}" for path in random_tree(depth - 1))
        else:
            yield name


def create(root, paths):
    for path in paths:
        (root / path).mkdir() if path.endswith("/") else (root / path).touch()


def segment(items):
    if random.random() < 0.25:
        return "**"
    # Before version 2.52, git takes the stars of `a**/b` for any number of segments.
    return re.sub(r"\*+", "*", "".join(random.choices(items, k=random.choice([1, 1, 2, 3]))))


def random_glob(depth):
    def part():
        if depth == 0 or random.random() < 0.7:
            return segment(ITEMS)
        if random.random() < 0.5:
            return "{%s,%s}" % (random_glob(depth - 1), random_glob(depth - 1))
        return random.choice(["a{,b,.c}", "{a,{b,é}}*", "?{a,\\,b}", "{,**/}a", "a{,/**}"])
    return "/".join(part() for _ in range(random.randint(1, 3)))


def bash_cases(root):
    paths = list(random_tree(3))
    create(root, paths)
    files = [path for path in paths if not path.endswith("/")]
    globs = [random_glob(2) for _ in range(3000)]
    script = "shopt -s globstar dotglob nullglob\n" + "".join(
        f"printf '%s\\t' {glob}; echo\n" for glob in globs)
    lines = run(["bash"], script, text=True, cwd=root, env=ENVIRONMENT, check=True).splitlines()
    return [(glob, files, set(line.split("\t")) & set(files))
            for glob, line in zip(globs, lines, strict=True)]


def git_cases(root, paths, texts):
    """Git asks the file system which paths are directories, so only those are made."""
    subprocess.run(["git", "init", "--quiet", "--template=", root], env=ENVIRONMENT, check=True)
    create(root, [path for path in paths if path.endswith("/")])
    for text, chosen in texts:
        (root / ".gitignore").write_bytes(text.encode())
        by_name = {path.rstrip("/"): path for path in chosen}
        names = run(["git", "check-ignore", "--no-index", "--stdin", "-z"], "\0".join(by_name),
                    text=True, cwd=root, env=ENVIRONMENT)
        yield text, chosen, {by_name[name] for name in names.split("\0")[:-1]}


def random_rules():
    def rule():
        items = ITEMS * 3 + ODD_ITEMS
        segments = [segment(items) for _ in range(random.choice([1, 1, 2, 3, 4]))]
        return (random.choice(["", "", "!", "/", "!/"]) + "/".join(segments)
                + random.choice(["", "", "/", " "]))
    while True:
        text = "\n".join(rule() for _ in range(random.choice([1, 2, 5, 15])))
        # Git's reading of an escaped slash beside `**` is not followed.
        if "\\/" not in text:
            return text


def as_on_windows(text):
    return "\ufeff" + text.replace("\n", "\r\n")


def real_rules(paths):
    for file in sorted((LINUX / "tree").rglob(".gitignore")):
        # Debian ends the top file with a rule for everything.
        text = file.read_text().split("# Debian packaging")[0]
        # A source tree has few ignored files, so each rule gives the name of one.
        made = [re.sub(r"\[(.)[^]]*\]", r"\1", line).replace("*", "x").replace("\\", "").strip("!/")
                for line in text.splitlines() if re.fullmatch(r"[^#:]\S*[^/\s]", line)]
        made = [name for name in made if name + "/" not in paths]
        chosen = sorted({*random.sample(paths, 200), *made, *("lib/" + name for name in made)})
        yield from [(text, chosen), (as_on_windows(text), chosen)]


with tempfile.TemporaryDirectory() as directory:
    roots = [Path(directory, name) for name in "abc"]
    roots[0].mkdir()
    tree, linux = list(random_tree(3)), (LINUX / "paths.txt").read_text().splitlines()
    texts = [(random_rules(), tree) for _ in range(1500)]
    texts += [(as_on_windows(text), tree) for text, _ in texts[:100]]
    outcomes = [
        compare("random globs, against bash", "glob", bash_cases(roots[0])),
        compare("random rules, against git", "rules", list(git_cases(roots[1], tree, texts))),
        compare("Linux's rules, against git", "rules",
                list(git_cases(roots[2], linux, real_rules(linux)))),
    ]
sys.exit(0 if all(outcomes) else 1)
