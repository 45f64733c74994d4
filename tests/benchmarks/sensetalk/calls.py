def combined(a: int, b: int) -> int:
    return a + b


def main() -> None:
    total = 0
    for n in range(1, 10_000_001):
        total = combined(total, n)
    print(total)


main()
