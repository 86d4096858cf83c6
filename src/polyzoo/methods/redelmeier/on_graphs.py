"""Redelmeier's method on any lattice, for the shapes that a group fixes. Each grows by one orbit of cells at a time.

    b b a .      The cells that are chosen, a, form one connected set, with one cell of each orbit. The shape is
    b + a .      that set with its images, b. It is connected just if the symmetries that take the set to a neighbour
    b a a .      of itself, or that fix one of its cells, generate the group. So a ring around an empty centre, +,
                 counts once its halves meet, and not before.

On a regular lattice, such a ring must pass over and under every column between its root and the opposite cell, which
prunes the search. On other lattices, `rings` tells how far it is from closing.

The statistics are followed either by `contacts`, on any lattice, or by `runs`, on squares. The kernel is given one of
the two and None for the other, and is compiled for that case alone. Local statistics are followed by `copies`,
if there are any, and the conditions of polycubes by `convexity`.
"""

from polyzoo.methods.redelmeier import contacts, convexity, copies, runs
from polyzoo.methods.redelmeier.boards import Board, Graph
from polyzoo.methods.redelmeier.contacts import Contacts
from polyzoo.methods.redelmeier.convexity import Axes
from polyzoo.methods.redelmeier.copies import CopyTables
from polyzoo.methods.redelmeier.growing import AREA, EMPTY, END, FIELDS, HIGH, JOINING, LOW, NEXT, TO_PASS, Work
from polyzoo.methods.redelmeier.recording import UNQUEUED, Record, Share, is_in_share, record_shape, restart_dealing
from polyzoo.methods.redelmeier.runs import Runs
from polyzoo.runtime.compiled import Array, at, inlined, kernel


@inlined
def _set_place(board: Board, work: Work, cell: int, place: int) -> None:
    """An orbit has one place in the queue."""
    for g in range(len(board.images)):
        work.place[at(board.images[at(g), at(cell)])] = place


@inlined
def _begin(board: Board, work: Work, root: int, opposite: int) -> None:
    """With the empty shape, and the root alone in the queue."""
    first, last = min(root % board.side, opposite % board.side), max(root % board.side, opposite % board.side)
    work.over[:] = 1
    work.over[first + 1 : last] = 0
    work.queue[0] = root
    _set_place(board, work, root, 0)
    shape = work.level[0]
    shape[:] = 0
    shape[END], shape[TO_PASS] = 1, UNQUEUED if len(board.to_close) else max(0, last - first - 1)
    shape[LOW:HIGH], shape[HIGH : HIGH + 3] = len(work.place), -len(work.place)


@inlined
def _add_cell(graph: Graph, work: Work, cell: int, shape: Array) -> None:
    work.cells[at(shape[AREA])] = cell
    shape[AREA] += 1
    column = at(work.upper_column[at(cell)])
    shape[TO_PASS] -= work.over[column] == 0
    work.over[column] += 1
    for direction in range(3):
        shape[LOW + direction] = min(shape[LOW + direction], graph.lines[at(cell), direction])
        shape[HIGH + direction] = max(shape[HIGH + direction], graph.lines[at(cell), direction])


@inlined
def _meet_images(board: Board, graph: Graph, work: Work, cell: int, shape: Array) -> None:
    """Notes which images the newest chosen cell touches, or how near it comes to them."""
    for side in range(graph.beside.shape[1] if shape[JOINING] < len(board.joins) - 1 else 0):
        owner = work.owner[at(graph.beside[at(cell), at(side)])]
        if owner > 0:
            shape[JOINING] = board.joins[at(shape[JOINING]), at(owner)]
    for orbit in range(shape[AREA] >> 1 if len(board.to_close) else 0):  # each has a chosen cell, and then its image
        shape[TO_PASS] = min(shape[TO_PASS], board.to_close[at(cell), at(work.cells[at(2 * orbit + 1)])])


@inlined
def _add_orbit(
    board: Board, graph: Graph, work: Work, by_contacts: Contacts | None, by_runs: Runs | None, depth: int
) -> bool:
    """Works out the next level: the shape with the next orbit of the queue. Gives whether that may lead to a member."""
    shape, turn = work.level[depth + 1], work.level[depth, NEXT]
    for field in range(FIELDS):
        shape[field] = work.level[depth, field]
    cell = work.queue[at(turn)]
    for g in range(len(board.images)):
        image = board.images[at(g), at(cell)]
        if work.owner[at(image)] != EMPTY:
            shape[JOINING] = board.joins[at(shape[JOINING]), at(g * (image == cell))]
            continue
        work.owner[at(image)] = g
        _add_cell(graph, work, image, shape)
        if by_contacts is not None:
            contacts.fill(by_contacts, graph, work, image, turn, shape)
        if by_runs is not None:
            runs.fill(by_runs, work, image, turn, shape)
    _meet_images(board, graph, work, cell, shape)
    if by_contacts is not None:
        return contacts.may_grow(by_contacts, graph, shape)
    if by_runs is not None:
        return runs.may_grow(by_runs, work, turn, shape)
    return False


@inlined
def _record_if_member(
    graph: Graph,
    work: Work,
    by_contacts: Contacts | None,
    by_runs: Runs | None,
    by_copies: CopyTables | None,
    shape: Array,
    record: Record,
) -> None:
    index = -1
    if by_contacts is not None:
        index = contacts.index_of(by_contacts, work, shape, record.strides)
    if by_runs is not None:
        index = runs.index_of(by_runs, work, shape, record.strides)
    if by_copies is not None:
        index = copies.index_of(by_copies, index, record.strides) if index >= 0 else -1
    if index >= 0:
        record_shape(record, index, work.cells, shape[AREA])


@inlined
def _enqueue(board: Board, graph: Graph, work: Work, cell: int, end: int) -> int:
    """The orbits beside the cell that are new join the queue. Gives its new end."""
    for side in range(graph.growing_sides):
        other = graph.beside[at(cell), at(side)]
        if work.place[at(other)] == UNQUEUED:
            _set_place(board, work, other, end)
            work.queue[at(end)], end = other, end + 1
    return end


@inlined
def _pass_over(graph: Graph, work: Work, by_contacts: Contacts | None, by_runs: Runs | None, depth: int) -> None:
    """Takes back the orbit that was tried at this depth. It stays empty in all that is grown from here."""
    shape, area = work.level[depth], work.level[depth + 1, AREA]
    for i in range(shape[AREA], area):
        cell = at(work.cells[at(i)])
        work.owner[cell] = EMPTY
        work.over[at(work.upper_column[cell])] -= 1
    if by_contacts is not None:
        contacts.pass_over(by_contacts, graph, work, area, shape)
    if by_runs is not None:
        runs.pass_over(by_runs, work, area, shape)
    shape[NEXT] += 1


@inlined
def _grow_from_root(
    board: Board,
    graph: Graph,
    work: Work,
    by_contacts: Contacts | None,
    by_runs: Runs | None,
    by_copies: CopyTables | None,
    by_axes: Axes | None,
    record: Record,
    share: Share,
    stop: Array,
) -> None:
    """Depth first. At each depth, the orbits of the queue are tried in turn, and each is then passed over."""
    level, depth, largest_area = work.level, 0, len(work.level) - 2
    while not stop[0]:
        turn, end = level[depth, NEXT], level[depth, END]
        if turn < end:
            goes_on = _add_orbit(board, graph, work, by_contacts, by_runs, depth)
            shape = level[depth + 1]
            if by_copies is not None:
                goes_on = goes_on and copies.may_grow(by_copies, work, turn, shape[AREA])
            goes_on = goes_on and (depth != share.depth or is_in_share(record, share))
            is_wanted = (share.piece == 0 or depth >= share.depth) and shape[JOINING] == len(board.joins) - 1
            if by_axes is not None:
                missing = convexity.cells_missing(by_axes, graph, work, turn, shape[AREA]) if goes_on else 0
                goes_on = goes_on and shape[AREA] + missing <= largest_area
                is_wanted = is_wanted and goes_on and not missing and convexity.may_count(by_axes, graph, work, shape)
            if goes_on and is_wanted:
                _record_if_member(graph, work, by_contacts, by_runs, by_copies, shape, record)
            if goes_on and shape[AREA] < largest_area:
                depth += 1
                shape[NEXT], shape[END] = turn + 1, _enqueue(board, graph, work, work.queue[at(turn)], end)
                continue
        elif depth == 0:
            return
        else:
            depth -= 1
            for queued in range(level[depth, END], end):
                _set_place(board, work, work.queue[at(queued)], UNQUEUED)
        _pass_over(graph, work, by_contacts, by_runs, depth)


@kernel
def grow_on_graph(
    board: Board,
    graph: Graph,
    work: Work,
    by_contacts: Contacts | None,
    by_runs: Runs | None,
    by_copies: CopyTables | None,
    by_axes: Axes | None,
    record: Record,
    share: Share,
    stop: Array,
) -> None:
    """Records each member for one placement of the group. A shape is grown from the first root that it holds."""
    restart_dealing(record)
    for number, root in enumerate(board.roots):
        if work.place[root] == UNQUEUED:
            _begin(board, work, root, board.opposite[number])
            _grow_from_root(board, graph, work, by_contacts, by_runs, by_copies, by_axes, record, share, stop)
            _set_place(board, work, root, -1)
