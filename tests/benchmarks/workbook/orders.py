"""Writes a workbook of as many orders as it is told."""

import sys
from datetime import date, timedelta

from openpyxl import Workbook  # type: ignore[import-untyped]

book = Workbook()
sheet = book.active
sheet.title = "Orders"
sheet.append(["Order", "Customer", "Day", "Price", "Paid"])
for order in range(int(sys.argv[2])):
    day = date(2024, 1, 1) + timedelta(order % 366)
    sheet.append([order, f"Customer {order % 5000}", day, order * 37 % 100_000 / 100, order % 3 > 0])
book.save(sys.argv[1])
