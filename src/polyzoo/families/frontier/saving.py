"""The position of a sweep in a checkpoint: a record for each pile, and then one that names them."""

from collections import Counter
from itertools import islice
from secrets import token_hex

from polyzoo.families.frontier.engine import Findings, even_runs, untouched_by
from polyzoo.families.frontier.piles import Index, Packed, dealt
from polyzoo.families.frontier.rules import Rules
from polyzoo.families.frontier.shards import Crew, Position, first_position, legs_from
from polyzoo.families.frontier.states import States
from polyzoo.runtime.checkpoint import Checkpoint
from polyzoo.runtime.compiled import Array

_STEPS_IN_A_STAGE_OF_FORMAT_1 = 6


def save(checkpoint: Checkpoint, name: str, position: Position) -> None:
    """The piles get new names, so the last position stays whole until this one is."""
    token, (tally, visited) = token_hex(4), (position.findings.tally, position.findings.visited)
    piles = [f"{name}-pile-{token}-{number}" for number in range(len(position.piles))]
    for record, pile in zip(piles, position.piles, strict=True):
        (buckets, edges, words, limbs), offsets, data = pile.packed()
        checkpoint.save(record, {"words": words, "limbs": limbs}, [buckets, edges, offsets, data[:]])
    finished = [[tag, size, hex(count)] for (tag, size), count in tally.items()]
    checkpoint.save(name, {"step": position.step, "piles": piles, "visited": visited, "tally": finished})
    checkpoint.discard(f"{name}-pile-", but=piles)


def saved(checkpoint: Checkpoint | None, name: str, rules: Rules, crew: Crew) -> Position:
    """Or else the sweep's start."""
    if not checkpoint or not (found := checkpoint.load(name)):
        return first_position(rules, crew)
    about, arrays = found
    findings = Findings(Counter({(tag, size): int(count, 16) for tag, size, count in about["tally"]}), about["visited"])
    if "stage" in about:
        return _of_format_1(rules, about["stage"], arrays, findings, crew)
    position = Position(about["step"], [], findings)
    for record in about["piles"]:
        if not (found := checkpoint.load(record, is_expected=True)):
            return first_position(rules, crew)
        sizes, (buckets, edges, offsets, data) = found
        position.piles.append(crew.kept(Packed(Index(buckets, edges, sizes["words"], sizes["limbs"]), offsets, data)))
    return position


def _of_format_1(rules: Rules, stages_done: int, arrays: list[Array], findings: Findings, crew: Crew) -> Position:
    """It cut each row into even stages, and held the whole table in one record."""
    stages = (stage for row in rules.rows() for stage in even_runs(row, -(-len(row) // _STEPS_IN_A_STAGE_OF_FORMAT_1)))
    step = sum(map(len, islice(stages, stages_done)))
    parts = [States(*arrays[i : i + 3]) for i in range(0, len(arrays), 3)]
    leg = next(legs_from(rules, step), None)
    return Position(step, [crew.kept(dealt(parts, untouched_by(leg.steps)))] if parts and leg else [], findings)
