"""The transfer-matrix method, which moves a boundary line across the lattice one cell at a time.

It is due to I. G. Enting (J. Phys. A 13, 1980) for polygons, and to A. R. Conway (J. Phys. A 28, 1995) for polyominoes.
The pruning is that of I. Jensen (J. Stat. Phys. 102, 2001), and the sweep along diagonals is that of G. Barequet and
G. Ben-Shachar (ALENEX 2024).

Read `plain` first: it is the whole method in plain Python. The fast one has four parts. A rule set in `rules` says what
a signature is and what may follow it. The `engine` advances tables of signatures for any rule set. The `plans` choose
rule sets for a request and estimate their cost, and `parallel` shares the work among threads, disks and machines.
"""
