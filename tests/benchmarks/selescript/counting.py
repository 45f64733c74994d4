def main() -> None:
    total = 0
    for row in range(1, 3001):
        for column in range(1, 3001):
            both = row + column
            if both == both // 3 * 3:
                total += column
    print(total)


main()
