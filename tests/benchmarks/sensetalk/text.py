def main() -> None:
    parts = []
    for n in range(1, 2_000_001):
        parts.append(f"Order {n}: {n % 97} items\n")
    print(len("".join(parts)))


main()
