"""Compares timestamps with Python's and GNU date's. The arguments run answer.lua."""

import email.utils
import random
import subprocess
import sys
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta, timezone

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
OFFSETS = [0, 3600, -3600, 19800, -12600, 50400, -43200]
DIRECTIVES = " ".join(
    [f"%{letter}" for letter in "aAbBCdDeFgGhHIjklmMNpPrRsStTuUVwWxXyYz%"]
    + [f"%{flag}{letter}" for flag in "-_0" for letter in "CdegGHIjklmMSuUVwWyY"]
    + [f"%{width}N" for width in range(1, 10)]
    + [f"%O{letter}" for letter in "deHImMSuUVwWy"]
    + ["%^a %^A %^b %^B %^p %:z %Ex %EX %Ey"]
)
# Each says all of a time. Between them they have every directive.
WHOLE_FORMATS = [
    "%F %T %z", "%Y%m%d%H%M%S%z", "%a %b %e %k:%M:%S %Y %:z", "%A, %-d %B %Y %r %z",
    "%C%y-%j %R:%S.%N %z", "%G-W%V-%u %l:%M:%S %P %z", "%Y %U %w %X %z", "%Y %W %^a %T.%3N %z",
    "%C %D%t%I%%%M%%%S %p %z", "%_Y %h %_d %g %x %-H %-M %-S %z", "%s %z",
]

Call = tuple[str, object, str, int]
Cases = Iterable[tuple[Call, str]]
rng = random.Random(8601)


def run(command: list[str], lines: Iterable[str], env: dict[str, str] | None = None) -> list[str]:
    text = "".join(line + "\n" for line in lines)
    return subprocess.check_output(command, input=text, text=True, env=env).splitlines()


def ours(calls: Iterable[Call]) -> list[str]:
    return run(sys.argv[1:], ("|".join(map(str, call)) for call in calls))


def compare(title: str, cases: Cases) -> bool:
    calls, answers = zip(*cases)
    rows = zip(calls, answers, ours(calls), strict=True)
    wrong = [f"\n{call}\n  theirs: {a}\n  ours:   {b}" for call, a, b in rows if a != b]
    print(f"{title}: {len(calls)} cases, {len(wrong)} differ", *wrong[:3])
    return not wrong


def gnu_date(texts: Iterable[str], form: str, offset: int = 0) -> list[str]:
    zone = f"UTC{'-' if offset > 0 else '+'}{abs(offset) // 3600}:{abs(offset) // 60 % 60}"
    env = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "TZ": zone}
    return run(["date", "--file=-", "+" + form], texts, env)


def times(count: int, offset: int) -> list[datetime]:
    """Both ends of the calendar, then any day, days around a new year, and days around 1970."""
    first, last = datetime.min, datetime.max.replace(microsecond=0)
    found = [first, last]
    for _ in range(count // 3):
        shift = rng.randrange(30)
        found += [
            first + timedelta(seconds=rng.randrange(int((last - first).total_seconds()))),
            datetime(rng.randint(2, 9999), 1, 1) + timedelta(seconds=rng.randint(-10**6, 10**6)),
            datetime(1970, 1, 1) + timedelta(seconds=rng.randint(-10**9, 10**9) >> shift),
        ]
    return [time.replace(tzinfo=timezone(timedelta(seconds=offset))) for time in found]


def unix(time: datetime) -> int:
    return (time - EPOCH) // timedelta(seconds=1)


def parsed(time: datetime) -> str:
    if time.tzinfo is None:
        return f"{time.replace(tzinfo=timezone.utc).timestamp():.17g} nil"
    return f"{time.timestamp():.17g} {time.utcoffset().total_seconds():.0f}"


def or_refused(read: Callable[..., datetime], *arguments: object) -> str:
    try:
        return parsed(read(*arguments))
    except ValueError:
        return "refused"


def written_as_by_date() -> Cases:
    for offset in OFFSETS:
        seconds = [unix(time) + rng.randrange(64) / 64 for time in times(1500, offset)]
        texts = gnu_date((f"@{second:f}" for second in seconds), DIRECTIVES, offset)
        yield from zip((("format", second, DIRECTIVES, offset) for second in seconds), texts)


def read_from_date() -> Cases:
    for offset in OFFSETS:
        for form in WHOLE_FORMATS:
            some = times(300, offset)
            texts = gnu_date((f"@{unix(time)}" for time in some), form, offset)
            yield from ((("parse", text, form, 0), parsed(time)) for text, time in zip(texts, some))


def read_by_date() -> Cases:
    for form in ["", "http"]:
        for offset in OFFSETS:
            some = times(600, offset)[2:]
            texts = ours(("format", unix(time), form, offset) for time in some)
            # A text that date misreads is not what we write for its answer.
            seconds = gnu_date(texts, "%s")
            yield from zip((("format", second, form, offset) for second in seconds), texts)


def written_as_by_python() -> Cases:
    for offset in [*OFFSETS, 3208, -1]:
        for whole in times(1500, offset)[2:]:
            seconds = unix(whole) + rng.choice([rng.random(), rng.randrange(128) / 128, 0.9999996])
            time = datetime.fromtimestamp(seconds, whole.tzinfo)
            text = time.isoformat(timespec="microseconds")
            text = text[:26].rstrip("0").rstrip(".") + text[26:].replace("+00:00", "Z")
            yield ("format", seconds, "", offset), text
            # The C library does not pad a year.
            form = "%f %z" if time.year < 1000 else "%f %z %c %Ec %EC %EY"
            yield ("format", seconds, form, offset), time.strftime(form)
            yield ("format", seconds, "%Z", offset), time.tzname().removeprefix("UTC") or "UTC"


def read_as_by_python() -> Cases:
    for offset in [*OFFSETS, 3208]:
        for time in times(600, offset):
            time = time.replace(microsecond=rng.randrange(900000))
            year, week, weekday = time.isocalendar()
            text = time.isoformat(rng.choice("T "), rng.choice(["hours", "minutes", "auto"]))
            basic = text[:10].replace("-", "") + text[10:].replace(":", "")
            weekly = f"{year:04}-W{week:02}-{weekday}{text[10:]}"
            for text in [text, text[:10], text.replace(".", ","), basic, weekly]:
                yield ("parse", text, "", 0), parsed(datetime.fromisoformat(text))
            for form in ["%Y-%m-%dT%H:%M:%S.%f%z", "%d/%m/%y %I:%M %p", "%c"]:
                text = time.strftime(form.replace("%c", "%a %b %e %T %Y").replace("%Y", "%4Y"))
                yield ("parse", text, form, 0), or_refused(datetime.strptime, text, form)
            text = time.strftime("%d/%b/%4Y:%T %z")
            yield ("parse", text, "", 0), parsed(datetime.strptime(text, "%d/%b/%Y:%H:%M:%S %z"))


def mail_as_by_python() -> Cases:
    zones = "UT GMT EST EDT CST CDT MST MDT PST PDT +0530 -0330".split() + ["+0100 (CET)"]
    # Python takes a year below 100 for one of two digits.
    for time in (time for time in times(6000, 0) if time.year >= 100):
        form = rng.choice(["%a, %d %b %4Y %T ", "%-d %b %4Y %R "]) + rng.choice(zones)
        for text in [time.strftime(form), time.strftime("%A, %d-%b-%4Y %T GMT"), time.ctime()]:
            yield ("parse", text, "", 0), parsed(email.utils.parsedate_to_datetime(text))


def days_that_exist() -> Cases:
    for year in range(1, 10000):
        for text in (f"{year:04}-{day}" for day in ["02-29", "W53-1", "W52-7", "W01-1"]):
            yield ("parse", text, "", 0), or_refused(datetime.fromisoformat, text)


results = [
    compare("written as GNU date writes", written_as_by_date()),
    compare("read from GNU date", read_from_date()),
    compare("read by GNU date", read_by_date()),
    compare("written as Python writes", written_as_by_python()),
    compare("read as Python reads", read_as_by_python()),
    compare("mail read as Python reads", mail_as_by_python()),
    compare("days that exist", days_that_exist()),
]
sys.exit(not all(results))
