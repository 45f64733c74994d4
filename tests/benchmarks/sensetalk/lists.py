def main() -> None:
    sieve = []
    for _ in range(3_000_000):
        sieve.append(1)
    for n in range(2, 1733):
        if sieve[n - 1] == 1:
            for multiple in range(n * n, 3_000_001, n):
                sieve[multiple - 1] = 0
    primes = -1
    for it in sieve:
        primes += it
    print(primes)


main()
