"""Eight integers side by side, for kernels that treat eight states at once and so have no branch to mispredict.

Operators work lane by lane, and a plain integer stands for eight copies. A comparison gives −1 or 0 in each lane, and
`>>` shifts zeros in. LLVM maps these vectors to whatever the processor has, down to scalar code.

A lane has 64 bits, or 128 for a signature of two words, or 32 for small numbers, which are several times faster. An
operation on two kinds gives the wider. So a rule set is written once, and compiled for the signatures that it meets.
"""

import operator
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.typing import Signature
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Lanes: TypeAlias = Any
"""It exists only in compiled code."""

Operation = Callable[..., Lanes]
Build = Callable[..., ir.Value]
"""Emits the instructions of an operation."""

WIDTH = 8
_SHORT, _WORD = 32, 64
_INDEX = ir.IntType(32)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(name=f"polyzoo_lanes_of_{bits}")


@cache
def _vector(bits: int) -> ir.VectorType:
    return ir.VectorType(ir.IntType(bits), WIDTH)


register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _vector(kind.bits)))


def _widest(*kinds: types.Type) -> _LanesType:
    return _LanesType(max((kind.bits for kind in kinds if isinstance(kind, _LanesType)), default=_WORD))


def _bits(vector: ir.Value) -> int:
    return int(vector.type.element.width)


def _copies(value: int, like: ir.Value) -> ir.Value:
    return ir.Constant(like.type, [value] * WIDTH)


def _resized(builder: ir.IRBuilder, vector: ir.Value, bits: int) -> ir.Value:
    return (builder.sext if bits > _bits(vector) else builder.trunc)(vector, _vector(bits))


def _as_lanes(context: BaseContext, builder: ir.IRBuilder, kind: types.Type, value: ir.Value, bits: int) -> ir.Value:
    if not isinstance(kind, _LanesType):
        zeros = ir.Constant(_vector(_WORD), None)
        first = builder.insert_element(zeros, context.cast(builder, value, kind, types.int64), _INDEX(0))
        value = builder.shuffle_vector(first, first, ir.Constant(_vector(32), None))
    return _resized(builder, value, bits)


def _lowering(build: Build, bits: int | None = None) -> Build:
    """The arguments are first brought to so many bits, or else to the widest of them."""

    def lower(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, values: Sequence[ir.Value]
    ) -> ir.Value:
        common, pairs = bits or _widest(*signature.args).bits, zip(signature.args, values, strict=True)
        result = build(builder, *(_as_lanes(context, builder, kind, value, common) for kind, value in pairs))
        wanted = signature.return_type
        return _resized(builder, result, wanted.bits) if isinstance(wanted, _LanesType) else result

    return lower


def _call(builder: ir.IRBuilder, name: str, result: ir.Type, *values: ir.Value) -> ir.Value:
    signature = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}"), values)


def _builtin(name: str, *flags: ir.Value) -> Build:
    return lambda builder, a, *more: _call(builder, f"{name}.v{WIDTH}i{_bits(a)}", a.type, a, *more, *flags)


def _define(build: Build, *operators: object, most_bits: int = 2 * _WORD) -> None:
    def typed(a: types.Type, b: types.Type) -> _LanesType | None:
        has_lanes = isinstance(a, _LanesType) or isinstance(b, _LanesType)
        return _LanesType(min(_widest(a, b).bits, most_bits)) if has_lanes else None

    for symbol in operators:
        type_callable(symbol)(lambda context: typed)
        for scalar in types.Integer, types.Boolean:
            lower_builtin(symbol, _LanesType, scalar)(_lowering(build))
            lower_builtin(symbol, scalar, _LanesType)(_lowering(build))
        lower_builtin(symbol, _LanesType, _LanesType)(_lowering(build))


def _comparison(relation: str) -> Build:
    return lambda builder, a, b: builder.sext(builder.icmp_signed(relation, a, b), a.type)


def _shift(build: Build) -> Build:
    """Lanes that a kernel will discard may hold any shift, and LLVM leaves those past the lane's end undefined."""
    return lambda builder, a, b: build(builder, a, builder.and_(b, _copies(_bits(b) - 1, b)))


_define(ir.IRBuilder.add, operator.add, operator.iadd)
_define(ir.IRBuilder.sub, operator.sub, operator.isub)
_define(ir.IRBuilder.mul, operator.mul)
_define(ir.IRBuilder.and_, operator.and_, operator.iand)
_define(ir.IRBuilder.or_, operator.or_, operator.ior)
_define(ir.IRBuilder.xor, operator.xor, operator.ixor)
_define(_shift(ir.IRBuilder.shl), operator.lshift, operator.ilshift)
_define(_shift(ir.IRBuilder.lshr), operator.rshift, operator.irshift)
for _relation, _symbol in ("==", operator.eq), ("!=", operator.ne), ("<", operator.lt), (">", operator.gt):
    _define(_comparison(_relation), _symbol, most_bits=_WORD)
type_callable(operator.invert)(lambda context: lambda a: a if isinstance(a, _LanesType) else None)
lower_builtin(operator.invert, _LanesType)(_lowering(ir.IRBuilder.not_))


def _unary(build: Build) -> Operation:
    return cast(Operation, intrinsic(lambda context, a: (_widest(a)(a), _lowering(build))))


def _binary(build: Build) -> Operation:
    return cast(Operation, intrinsic(lambda context, a, b: (_widest(a, b)(a, b), _lowering(build))))


def _nonzero(builder: ir.IRBuilder, a: ir.Value) -> ir.Value:
    return builder.icmp_signed("!=", a, _copies(0, a))


def _any(builder: ir.IRBuilder, a: ir.Value) -> ir.Value:
    return cgutils.is_not_null(builder, builder.bitcast(_nonzero(builder, a), ir.IntType(WIDTH)))


def _trailing_zeros(builder: ir.IRBuilder, a: ir.Value) -> ir.Value:
    if _bits(a) > _SHORT:
        return _builtin("cttz", cgutils.false_bit)(builder, a)
    # AVX2 has no such instruction. But the lowest bit is a power of two, and a float shows its exponent.
    as_float = builder.sitofp(builder.and_(a, builder.neg(a)), ir.VectorType(ir.FloatType(), WIDTH))
    exponent = builder.lshr(builder.bitcast(as_float, a.type), _copies(23, a))
    return _builtin("umin")(builder, builder.sub(exponent, _copies(127, a)), _copies(_SHORT, a))


def _highest_bit(builder: ir.IRBuilder, a: ir.Value) -> ir.Value:
    return builder.sub(_copies(_bits(a) - 1, a), _builtin("ctlz", cgutils.false_bit)(builder, a))


def _select(context: BaseContext, builder: ir.IRBuilder, signature: Signature, values: Sequence[ir.Value]) -> ir.Value:
    sizes = _widest(signature.args[0]).bits, signature.return_type.bits, signature.return_type.bits
    test, yes, no = (_as_lanes(context, builder, *each) for each in zip(signature.args, values, sizes, strict=True))
    return builder.select(_nonzero(builder, test), yes, no)


def _same(builder: ir.IRBuilder, a: ir.Value, *others: ir.Value) -> ir.Value:
    return a


lanes = _unary(_same)
any_lane: Operation = intrinsic(lambda context, a: (types.boolean(a), _lowering(_any)))
least, greatest = _binary(_builtin("smin")), _binary(_builtin("smax"))
popcount, reversed_bits = _unary(_builtin("ctpop")), _unary(_builtin("bitreverse"))
trailing_zeros, highest_bit = _unary(_trailing_zeros), _unary(_highest_bit)
halved = _unary(lambda builder, a: builder.ashr(a, _copies(1, a)))
where: Operation = intrinsic(lambda context, test, yes, no: (_widest(yes, no)(test, yes, no), _select))

# `like(a, b)` is a, in lanes of b's kind. `short` has half the bits of a signature, and `word` has 64.
like: Operation = intrinsic(lambda context, a, b: (_widest(b)(a, b), _lowering(_same)))
short: Operation = intrinsic(lambda context, a, key: (_LanesType(key.bits // 2)(a, key), _lowering(_same)))


@intrinsic  # type: ignore[untyped-decorator]
def word(context: object, a: types.Type) -> tuple[Signature, Build]:
    if isinstance(a, _LanesType):
        return _LanesType(_WORD)(a), _lowering(_same)
    return a(a), lambda context, builder, signature, values: values[0]


def _in_array(array: types.Array) -> _LanesType:
    return _LanesType(_WORD * array.ndim)


def _address(context: BaseContext, builder: ir.IRBuilder, kind: types.Array, array: ir.Value, i: ir.Value) -> ir.Value:
    vector = _vector(_in_array(kind).bits)
    first = builder.bitcast(context.make_array(kind)(context, builder, array).data, vector.element.as_pointer())
    return builder.bitcast(builder.gep(first, [i]), vector.as_pointer())


def _transfer(
    context: BaseContext, builder: ir.IRBuilder, signature: Signature, values: Sequence[ir.Value]
) -> ir.Value:
    """A load, or with a fourth value a store. Masks are slow on some processors, so only an array's end has one."""
    (array, start, stop), bits = values[:3], _in_array(signature.args[0]).bits
    address, vector = _address(context, builder, signature.args[0], array, start), _vector(bits)
    stored = _as_lanes(context, builder, signature.args[3], values[3], bits) if len(values) > 3 else None
    loaded, room = cgutils.alloca_once(builder, vector), builder.sub(stop, start)
    with builder.if_else(builder.icmp_signed(">=", room, room.type(WIDTH)), likely=True) as (whole, partly):
        with whole:
            builder.store(stored, address, 8) if stored else builder.store(builder.load(address, align=8), loaded)
        with partly:
            numbers = ir.Constant(_vector(_WORD), list(range(WIDTH)))
            inside = builder.icmp_signed("<", numbers, _as_lanes(context, builder, types.int64, room, _WORD))
            name, window = f"v{WIDTH}i{bits}.p0", (address, _INDEX(8), inside)
            if stored:
                _call(builder, f"masked.store.{name}", ir.VoidType(), stored, *window)
            else:
                builder.store(_call(builder, f"masked.load.{name}", vector, *window, ir.Constant(vector, None)), loaded)
    return context.get_dummy_value() if stored else builder.load(loaded)


# These read and write array[start : min(stop, start + WIDTH)]. Other lanes read as 0. The array is flat, of int64, or
# has a row of two words for each signature, the low one first.
load: Operation = intrinsic(
    lambda context, array, start, stop: (_in_array(array)(array, types.int64, types.int64), _transfer)
)
store: Operation = intrinsic(
    lambda context, array, start, stop, value: (types.void(array, types.int64, types.int64, value), _transfer)
)
