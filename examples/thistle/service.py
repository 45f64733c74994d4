"""The system under test: it prices parcels. It prints its address and goes into the background."""

import json
import math
import os
from http.server import BaseHTTPRequestHandler, HTTPServer

# In cents: the first kilogram, and each further one that is begun.
RATES = {"home": (420, 55), "europe": (990, 135), "world": (1850, 410)}
HEAVIEST = 30


def quote(zone: str, kilograms: float) -> tuple[int, dict[str, object]]:
    if zone not in RATES:
        return 422, {"refusal": "unknown zone"}
    if kilograms > HEAVIEST:
        return 422, {"refusal": "too heavy"}
    first, further = RATES[zone]
    return 200, {"price": (first + further * (math.ceil(kilograms) - 1)) / 100}


class Quotes(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        status, answer = quote(**json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())


server = HTTPServer(("127.0.0.1", 0), Quotes)
print(f"http://127.0.0.1:{server.server_port}", flush=True)
if os.fork() == 0:
    server.serve_forever()
