#!/usr/bin/env python3
"""Drives Seamflow from Python: finds the permeability at which 5 % of the flow passes through the block.

Run it beside channel.toml, with `seamflow` on the PATH.
"""
import json
import math
import subprocess
from pathlib import Path

RESULTS = Path("results/study")
TOTAL_FLUX = 998.2 * 1e-3 * 0.04  # density times mean velocity times height, kg/(m s)


def share_through_block(permeability: float) -> float:
    subprocess.run(["seamflow", "run", "channel.toml", "--set", f"k={permeability}", "--set", "n=20",
                    "--output", str(RESULTS), "--no-fields", "--quiet"], check=True)
    summary = json.loads((RESULTS / "summary.json").read_text())
    return float(summary["monitors"]["through_block"]) / TOTAL_FLUX


low, high = 1e-8, 1e-5
while high > 1.02 * low:
    middle = math.sqrt(low * high)
    low, high = (middle, high) if share_through_block(middle) < 0.05 else (low, middle)
print(f"5 % of the flow passes through the block at k = {low:.3g} m²")
