def longest_collatz() -> int:
    longest = 0
    for start in range(1, 100_001):
        n, steps = start, 0
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            steps += 1
        longest = max(longest, steps)
    return longest


print(longest_collatz())
