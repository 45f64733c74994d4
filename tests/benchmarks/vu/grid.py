def main() -> None:
    total = 0
    for row in range(1, 3001):
        for column in range(1, 3001):
            if (row + column) % 3 == 0:
                total = (total + column) % 1009
    print(total)


main()
