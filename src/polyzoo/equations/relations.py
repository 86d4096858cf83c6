"""Linear relations between the unknowns of a system, as in Schützenberger's reduction of weighted automata.

Over a common denominator, split the system into the parts that belong to one point and one monomial. The free parts are
vectors of numbers, and the others are matrices. The unknowns lie in the least space that has those vectors and is
closed under those matrices. So every relation that holds in that space holds between them.
"""

from collections import defaultdict
from collections.abc import Hashable

from flint import fmpq, fmpq_mat

from polyzoo.algebra.rational_functions import RationalFunction, as_function, common_denominator
from polyzoo.equations.linear import Form, LinearSystem, combined

Relations = dict[str, dict[str, RationalFunction]]
"""Some unknowns, each as a sum of multiples of earlier ones that are not among them."""


def _vectors_and_matrices(system: LinearSystem) -> tuple[list[list[int]], list[fmpq_mat]]:
    """Both act as rows: a matrix has a row for each unknown that is read, and a column for each that is defined."""
    places, size = {name: place for place, name in enumerate(system.equations)}, len(system.equations)
    common = common_denominator(c for form in system.equations.values() for c in form.values())
    vectors: dict[Hashable, list[int]] = defaultdict(lambda: [0] * size)
    matrices: dict[Hashable, fmpq_mat] = defaultdict(lambda: fmpq_mat(size, size))
    for name, form in system.equations.items():
        for term, coefficient in form.items():
            for powers, number in (coefficient * common).terms():
                monomial = frozenset(powers.items())
                if term is None:
                    vectors[monomial][places[name]] = number
                else:
                    matrices[term.point, term.order, monomial][places[term.unknown], places[name]] = number
    return list(vectors.values()), list(matrices.values())


def relations_in(system: LinearSystem) -> Relations:
    (vectors, matrices), names = _vectors_and_matrices(system), list(system.equations)
    rows, basis = fmpq_mat(vectors).tolist(), list[list[fmpq]]()
    while rows:
        reduced, rank = fmpq_mat(basis + rows).rref()
        if rank == len(basis):
            break
        basis = reduced.tolist()[:rank]
        rows = [row for matrix in matrices for row in (fmpq_mat(basis) * matrix).tolist()]
    pivots = {names[next(place for place, entry in enumerate(row) if entry)]: row for row in basis}
    return {
        name: {pivot: as_function(row[place]) for pivot, row in pivots.items() if row[place]}
        for place, name in enumerate(names)
        if name not in pivots
    }


def with_relations(form: Form, relations: Relations) -> Form:
    """Without the unknowns that they give."""
    pairs = []
    for term, coefficient in form.items():
        if term is None or term.unknown not in relations:
            pairs.append((term, coefficient))
        else:
            pairs += [(term._replace(unknown=name), coefficient * k) for name, k in relations[term.unknown].items()]
    return combined(pairs)
