import os


def main() -> None:
    errors = longest = 0
    with open(os.environ["BIG_FILE"], encoding="utf-8") as file:
        for line in file:
            if "error" in line.lower():
                errors += 1
            if len(line) - 1 > longest:  # noqa: PLR1730 - a call of max would slow the peer down
                longest = len(line) - 1
    print(errors, longest)


main()
