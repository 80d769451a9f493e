from dragonet import Source
from dragonet.languages.cflat import frontend
from tests.running import interpreted


def parse(text):
    return frontend.parse(Source(text, "test.cb"))


def in_main(body, before=""):
    return f"{before}\nfn main() -> int {{\n{body}\nreturn 0; }}"


def run(text):
    """The numbers that a program prints, and what it says if it panics."""
    outcome = interpreted(frontend.lower(parse(f"extern print_num: (int) -> int; {text}")))
    return [int(word) for word in outcome.out.split()], outcome.err
