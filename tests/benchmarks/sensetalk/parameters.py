def mix(limit: int, state: int, factor: int) -> int:
    for n in range(1, limit + 1):
        state = (state * factor + n) % 1009
        if state > 1000:
            state += 1
    return state


def main() -> None:
    print(mix(10_000_000, 1, 7))


main()
