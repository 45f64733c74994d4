def main() -> None:
    for _ in range(100):
        offsets: list[int] = []
        for n in range(1, 20001):
            offsets += [n % 100]
        total = 0
        for offset in offsets:
            total = (total + offsets[offset]) % 1009
    print(total)


main()
