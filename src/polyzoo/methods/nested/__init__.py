"""L-convex polyominoes, which are the convex ones in which, of any two columns, one covers the rows of the other.

      # #          So a shape grows from its tallest columns outward. After columns of the height h come k columns of a
    # # # #        lower height g, all on the same rows. Those rows can be chosen in h − g + 1 ways, and the columns can
    # # # # #      be shared between the two sides in k + 1 ways.

See G. Castiglione and A. Restivo, Reconstruction of L-convex polyominoes, Electron. Notes Discrete Math. 12 (2003).
"""
