from typing import Any


def main() -> None:
    totals: dict[str, int] = {}
    for n in range(1, 2_000_001):
        order: dict[str, Any] = {"customer": f"c{n % 1000}", "price": n % 50, "quantity": n % 7}
        key = order["customer"]
        totals[key] = totals.get(key, 0) + order["price"] * order["quantity"]
    print(len(totals), totals["c7"])


main()
