def main() -> None:
    seed = 1
    numbers: list[int] = []
    names: list[str] = []
    for _ in range(1_000_000):
        seed = seed * 48271 % 2147483647
        numbers.append(seed)
        names.append(f"Customer number {seed}")
    numbers.sort()
    names.sort(key=str.lower)
    print(numbers[499_999], names[499_999])


main()
