"""Sums the prices in a workbook, with openpyxl's default reader or its streaming one."""

import sys

from openpyxl import load_workbook  # type: ignore[import-untyped]

sheet = load_workbook(sys.argv[1], read_only=sys.argv[2] == "streaming")["Orders"]
prices = sheet.iter_rows(min_row=2, min_col=4, max_col=4, values_only=True)
print(f"{sum(price for (price,) in prices):.2f}")
