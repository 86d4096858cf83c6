"""The papers that a report may refer to. The manual's bibliography says what each is the source of."""

SURVEY = "M. Bousquet-Mélou and R. Brak, Exactly solved models of polyominoes and polygons, arXiv:0811.4415 (2008)."
TEMPERLEY = (
    "H. N. V. Temperley, Combinatorial problems suggested by the statistical mechanics of domains and of rubber-like "
    "molecules, Phys. Rev. 103 (1956)."
)
LAYERS = (
    "M. Bousquet-Mélou, A method for the enumeration of various classes of column-convex polygons, Discrete Math. 154 "
    "(1996)."
)
WELLS = "M. Bousquet-Mélou and A. Rechnitzer, The site-perimeter of bargraphs, Adv. Appl. Math. 31 (2003)."
BOUNCE_PATHS = (
    "A. Boussicault, S. Rinaldi and S. Socci, The number of directed k-convex polyominoes, Discrete Math. 343 (2020)."
)
KERNEL_METHOD = (
    "C. Banderier, M. Bousquet-Mélou, A. Denise, P. Flajolet, D. Gardy and D. Gouyou-Beauchamps, Generating functions "
    "for generating trees, Discrete Math. 246 (2002)."
)
BOTH_ENDS = (
    "D. A. Klarner and R. L. Rivest, Asymptotic bounds for the number of convex n-ominoes, Discrete Math. 8 (1974)."
)
DIAGONALS = "S. Feretić, arXiv:1907.09409 (2019)."
STRIPS = "R. C. Read, Contributions to the cell growth problem, Canad. J. Math. 14 (1962)."
HEAPS = (
    "G. X. Viennot, Heaps of pieces I: basic definitions and combinatorial lemmas, Lecture Notes in Math. 1234 (1986)."
)
CONNECTED_HEAPS = "M. Bousquet-Mélou and A. Rechnitzer, Lattice animals and heaps of dimers, Discrete Math. 258 (2002)."
ANALYTIC_COMBINATORICS = "P. Flajolet and R. Sedgewick, Analytic Combinatorics, Cambridge University Press (2009)."
