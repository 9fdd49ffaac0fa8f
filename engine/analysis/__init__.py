"""What a result means: metrics, unrolled cycles, trade-offs and the critical circuit. Import the module you need.

`python benchmarks/analysis.py` prints what each analysis costs.
"""
