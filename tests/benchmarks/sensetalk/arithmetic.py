def main() -> None:
    total = 0.0
    for n in range(1, 10_000_001):
        total += (n * 3 + 1) % 7 - n / 10_000_000
    print(int(total + 0.5))


main()
