"""The position of a sweep in a checkpoint: a record for each batch, and then one that names them."""

from collections import Counter
from itertools import islice
from secrets import token_hex

from polyzoo.methods.transfer.engine.advancing import Findings, even_runs, untouched_by
from polyzoo.methods.transfer.engine.rule_set import RuleSet
from polyzoo.methods.transfer.engine.states import States
from polyzoo.methods.transfer.parallel.batches import BucketIndex, Packed, dealt
from polyzoo.methods.transfer.parallel.shards import Position, Workers, first_position, half_rows_from
from polyzoo.runtime.checkpoint import Checkpoint
from polyzoo.runtime.compiled import Array

_STEPS_IN_A_STAGE_OF_FORMAT_1 = 6


def save(checkpoint: Checkpoint, name: str, position: Position) -> None:
    """The batches get new names, so the last position stays whole until this one is."""
    token, (totals, visited) = token_hex(4), (position.findings.totals, position.findings.visited)
    # The words in the files' names and keys are part of the format.
    batches = [f"{name}-pile-{token}-{number}" for number in range(len(position.batches))]
    for record, batch in zip(batches, position.batches, strict=True):
        (buckets, edges, words, limbs, turn), offsets, data = batch.packed()
        checkpoint.save(record, {"words": words, "limbs": limbs, "round": turn}, [buckets, edges, offsets, data[:]])
    finished = [[tag, size, hex(count)] for (tag, size), count in totals.items()]
    checkpoint.save(name, {"step": position.step, "piles": batches, "visited": visited, "tally": finished})
    checkpoint.discard(f"{name}-pile-", but=batches)


def saved(checkpoint: Checkpoint | None, name: str, rules: RuleSet, workers: Workers) -> Position:
    """Or else the sweep's start."""
    if not checkpoint or not (found := checkpoint.load(name)):
        return first_position(rules, workers)
    about, arrays = found
    findings = Findings(Counter({(tag, size): int(count, 16) for tag, size, count in about["tally"]}), about["visited"])
    if "stage" in about:
        return _of_format_1(rules, about["stage"], arrays, findings, workers)
    position = Position(about["step"], [], findings)
    for record in about["piles"]:
        if not (found := checkpoint.load(record, is_expected=True)):
            return first_position(rules, workers)
        sizes, (buckets, edges, offsets, data) = found
        index = BucketIndex(buckets, edges, sizes["words"], sizes["limbs"], sizes.get("round", 0))
        position.batches.append(workers.kept(Packed(index, offsets, data)))
    return position


def _of_format_1(
    rules: RuleSet, stages_done: int, arrays: list[Array], findings: Findings, workers: Workers
) -> Position:
    """It cut each row into even stages, and held the whole table in one record."""
    stages = (stage for row in rules.rows() for stage in even_runs(row, -(-len(row) // _STEPS_IN_A_STAGE_OF_FORMAT_1)))
    step = sum(map(len, islice(stages, stages_done)))
    parts = [States(*arrays[i : i + 3]) for i in range(0, len(arrays), 3)]
    half_row = next(half_rows_from(rules, step), None)
    return Position(
        step, [workers.kept(dealt(parts, untouched_by(half_row.steps)))] if parts and half_row else [], findings
    )
