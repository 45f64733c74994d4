import re


def main() -> None:
    number, price = re.compile(r"\d+", re.ASCII), re.compile(r"(\d+) EUR", re.ASCII)
    total = 0
    for count in range(1, 500001):
        label = f"Tandem, now {count} EUR"
        found = number.search(label)
        assert found
        total += int(found[0])
        short = price.sub(r"€\1", label)
    print(total, short)


main()
