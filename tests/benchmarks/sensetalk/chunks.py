import os


def main() -> None:
    total = seconds = 0
    with open(os.environ["BIG_FILE"]) as log:
        for line in log:
            words = line.split()
            if words[2].upper() == "ERROR":
                seconds += int(words[1].split(":")[2])
            total += int(words[6])
    print(total, seconds)


main()
