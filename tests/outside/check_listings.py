"""Check the reader against other people's listings: `python tests/outside/check_listings.py FOLDER`.

Beside each NAME.txt, NAME.answer.json gives the model and either the keycodes or the lines for which it is refused.
"""

import json
import re
import sys
from pathlib import Path

from rpn.listing import ListingError
from rpn.listing.printing import standard_form
from rpn.reading import parse_listing, read_listing


def difference(path):
    answer = json.loads(path.with_suffix(".answer.json").read_text(encoding="utf-8"))
    try:
        listing = read_listing(path, answer["model"])
    except ListingError as error:
        wanted = re.findall(r"line (\d+), step \d+: keycodes ([\d ]+) but .+? is ([\d ]+)", answer.get("refused", ""))
        same = len(wanted) == len(error.problems) > 0 and all(
            problem.line == int(line) and f"keycodes {written} " in problem.message and problem.message.endswith(right)
            for problem, (line, written, right) in zip(error.problems, wanted, strict=True)
        )
        return "" if same else f"refused for other reasons:\n{error}"
    if [" ".join(each.keycodes) for each in listing.instructions] != answer.get("keycodes"):
        return f"loaded as\n{standard_form(listing)}"
    return "" if parse_listing(standard_form(listing)) == listing else "its standard form reads back differently"


def main(folder):
    paths = sorted(Path(folder).glob("*.txt"))
    differences = {path.name: found for path in paths if (found := difference(path))}
    for name, found in differences.items():
        print(f"{name}: {found}")
    print(f"{len(paths) - len(differences)} of {len(paths)} listings give their answers")
    return 1 if differences or not paths else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
