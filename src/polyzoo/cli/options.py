"""Arguments that several commands take."""

from typing import Annotated

from typer import Argument, Option

ShapeClass = Annotated[
    str, Argument(metavar="CLASS", help="Conditions joined by &, such as 'bargraph & step(left != right)'.")
]
By = Annotated[
    str,
    Option(
        "--by",
        metavar="S",
        help="A comma list of statistics, such as area, half-perimeter, width, tallest or falls=count(top < 0).",
    ),
]
Total = Annotated[str | None, Option("--total", metavar="S", help="Sum this statistic, in place of counting shapes.")]
Size = Annotated[int, Option("-n", metavar="N", help="The largest value of the first statistic.")]
Jobs = Annotated[int | None, Option("--jobs", metavar="J", help="Threads to use. [default: all cores]")]
Expansion = Annotated[int | None, Option("-n", metavar="N", help="Also expand the formula this far.")]
Explain = Annotated[bool, Option("--explain", help="Show the derivation.")]
TimeLimit = Annotated[float, Option("--time-limit", metavar="SECONDS", help="Stop then, with what was found so far.")]
SolutionFormat = Annotated[
    str, Option("--format", metavar="F", help="text, json, latex, bfile, oeis, maple, mathematica or pari.")
]
TableFormat = Annotated[str, Option("--format", metavar="F", help="text, csv, bfile, json or latex.")]
Fragment = Annotated[bool, Option("--fragment", help="Of LaTeX, the body alone.")]
Weights = Annotated[
    list[str] | None,
    Option("--weight", metavar="S=V", help="Count each shape V^S times, as area=1/2. May be repeated."),
]
TextOrJson = Annotated[str, Option("--format", metavar="F", help="text or json.")]
MaxMemory = Annotated[
    str | None, Option("--max-memory", metavar="SIZE", help="Such as 8G or 500MB. [default: 80% of what is free]")
]
CheckpointFolder = Annotated[
    str | None, Option("--checkpoint", metavar="DIR", help="Save work there, and go on from what it holds.")
]
Lattice = Annotated[
    str,
    Option(
        "--lattice",
        metavar="L",
        help="square, triangular (polyhex), honeycomb (polyiamond), king, knight, kagome, cubic, hypercubic(d), "
        "bonds(L), tiling(4.8.8), vertices(4.8.8), or a .json file.",
    ),
]
Offset = Annotated[int, Option("--offset", metavar="I", help="The index of the first term, if the list has none.")]
Plot = Annotated[str | None, Option("--plot", metavar="FILE", help="Also draw a plot, as .png, .svg or .pdf.")]
