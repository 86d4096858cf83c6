"""The two sweeps that `joining` needs: across the narrow shapes, and along the thin blocks."""

from collections import Counter

from polyzoo.geometry.statistics import WIDTH
from polyzoo.methods.transfer.long_shapes.joining import ByRows, InconsistentSweepsError, ThinBlocks, long_shapes
from polyzoo.methods.transfer.long_shapes.plan import LongPlan
from polyzoo.methods.transfer.parallel.schedule import run_sweeps
from polyzoo.methods.transfer.rules.bands import DiagonalBand
from polyzoo.methods.transfer.rules.blocks import Blocks
from polyzoo.methods.transfer.rules.parallelogram import RowBand
from polyzoo.runtime.resources import Resources


def bands_of(plan: LongPlan, modulus: int = 0) -> list[DiagonalBand | RowBand]:
    job = plan.job
    return [
        DiagonalBand(job.limit, width, job.trees, modulus) if plan.slicing.is_diagonal else RowBand(job, width, modulus)
        for width in range(1, plan.split.narrow + 1)
    ]


def blocks_of(plan: LongPlan, modulus: int = 0) -> Blocks:
    return Blocks(plan.slicing, plan.split.excess, plan.split.level, plan.job.trees, plan.polygons, modulus)


def narrow_shapes(plan: LongPlan, resources: Resources, modulus: int = 0) -> ByRows:
    """A shape with r rows has w − r + 1 placings in a band of w rows. So second differences in w give the shapes."""
    bands = bands_of(plan, modulus)
    found: Counter[tuple[int, int]] = Counter()
    for (tag, area), number in run_sweeps(bands, *plan.across, resources.part("across")).items():
        width = plan.job.tagging.values(tag, area)[WIDTH]
        for rows, factor in (width, 1), (width + 1, -2), (width + 2, 1):
            if rows <= plan.split.narrow:
                found[rows, area] += factor * bands[width - 1].copies * number
    return found


def thin_blocks(plan: LongPlan, resources: Resources, modulus: int = 0) -> ThinBlocks:
    """The blocks with one cut are swept from both of their ends, and the two counts must agree."""
    split, rules = plan.split, blocks_of(plan, modulus)
    uncut, heads, tails, middles = found = [Counter[tuple[int, int, int]]() for _ in ThinBlocks._fields]
    for (tag, size), number in run_sweeps([rules], *plan.along, resources.part(plan.name)).items():
        (cells, cut_after), (excess, kind) = divmod(tag, 2), divmod(size, rules.kinds)
        (phase, cut_before), lines = divmod(kind, 2), (cells - excess) // 2
        if number and cells - lines <= split.level:
            found[2 * cut_before + cut_after][phase, lines, cells - lines] = number % modulus if modulus else number
    reflected = {((-phase - lines) % split.period, lines, k): number for (phase, lines, k), number in tails.items()}
    if heads != Counter(reflected):
        raise InconsistentSweepsError
    nothing = {(phase, 0, 0): 1 for phase in range(split.period)}
    return ThinBlocks(uncut, {**heads, **nothing}, {**tails, **nothing}, middles)


def by_area(plan: LongPlan, resources: Resources, modulus: int = 0) -> Counter[int]:
    """Unless the `modulus` is 0, the counts are only right modulo that prime."""
    blocks, narrow = thin_blocks(plan, resources, modulus), narrow_shapes(plan, resources, modulus)
    found = long_shapes(narrow, blocks, plan.split, modulus)
    for (_, area), number in narrow.items():
        found[area] += number
    return found
