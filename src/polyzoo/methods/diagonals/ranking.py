"""Number the shapes of one size of a diagonally convex class, by walking the sweep's tables backwards."""

from collections import defaultdict

from polyzoo.geometry.cells import Cells
from polyzoo.methods.diagonals.sweep import DiagonalSweep
from polyzoo.planning.request import Request


class DiagonalRanking:
    """For a request in one statistic, with no bounds."""

    def __init__(self, request: Request) -> None:
        self.sweep = sweep = DiagonalSweep(request)
        self.counts: dict[tuple[int, int], int] = defaultdict(int)
        for size, number, count in sweep.entries():
            self.counts[size, number] += count
        self.endings = [key for key in self.counts if sweep.finished_size(*key) == request.n]
        self.total = sum(self.counts[key] for key in self.endings)
        self.entering = defaultdict(list)
        for source in sorted({number for _, number in self.counts}):
            for arc in sweep.arcs(source):
                self.entering[arc.target].append((source, arc))

    def shape(self, rank: int) -> Cells:
        options = [(key, 0) for key in self.endings]
        moves = []
        while options:
            for key, move in options:
                if rank < (count := self.counts.get(key, 0)):
                    moves.append((key[1], move))
                    break
                rank -= count
            options = [((key[0] - arc.size, source), arc.move) for source, arc in self.entering[key[1]]]
        (_, length), *moves = reversed(moves[1:])
        first, last, cells = 0, length - 1, [(x, -x) for x in range(length)]
        for half, (number, move) in enumerate(moves):
            if self.sweep.states[number].near.is_upper:
                first += (1 - move) // 2
            else:
                last += (move + 1) // 2
            if half % 2:  # both ends have moved
                cells += [(x, half // 2 + 1 - x) for x in range(first, last + 1)]
        return frozenset(cells)
