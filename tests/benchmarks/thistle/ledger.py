from decimal import Decimal


def ledger() -> Decimal:
    cent = Decimal("0.01")
    orders: dict[int, dict[str, int | Decimal]] = {}
    for i in range(1, 500_001):
        orders[i] = {"amount": i % 7, "price": i % 1000 * cent}
    total = Decimal(0)
    for order in orders.values():
        total += order["amount"] * order["price"]
    return total


print(ledger())
