"""k-convex polyominoes for k ≥ 2, from the paths that bounce between their two boundaries.

Fill in the south-west and north-east corners of a convex polyomino. That gives a staircase, its *hull*. Its first
column and its bottom row have *level* 0. The *parent* of any other column is its bottom row, that of a row is its first
column, and a line lies one level past its parent.

          4 . . . # # #         The numbers are the levels. Columns and rows of one level all cross, so the lines of
          2 . # # # # #         each level end where the two paths bounce that leave the corner going North and East.
          1 # # # # . .
          0 # # . . . .
            0 1 2 2 3 3

A shape is *upright* if one column has its full height. If not, it *leans* to the side on which its top row lies, and we
take that to be the right. Then only the paths that go North and East can need over two turns. Such a shape is k-convex
if its rows or its columns have no level past k, and is not if a line has the level k + 2. `columns` counts the first
kind and the upright shapes. `forests` counts the others, where the two corners decide.

The levels are those of A. Boussicault, S. Rinaldi and S. Socci, The number of directed k-convex polyominoes, Discrete
Math. 343 (2020). The manual has the proofs.
"""
