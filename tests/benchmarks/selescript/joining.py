def main() -> None:
    for _ in range(100):
        line = ""
        for count in range(1, 30001):
            cell = f"row {count};"
            line += cell
    print(line)


main()
