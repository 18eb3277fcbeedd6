"""Vector instructions for numba, as generic LLVM vectors that compile for any little-endian
processor.

Nothing here checks bounds: a caller keeps `index + lanes` inside the array. Lanes are signed, and
wrap around, except that a sum of bytes saturates. `>>` shifts zeros in.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic, models, overload, register_model

_FEATURES = get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
VECTOR_BYTES = 64 if "+avx512bw" in _FEATURES else 32
"""A processor with narrower registers uses several for one vector."""
BLOCK = 64
"""The bytes of a cache line, and the bits of `equal_bits`."""


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, item: Any) -> None:
        self.item = item
        super().__init__(f"Vector({item})")


@register_model(Vector)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: Vector) -> None:
        bits = vector.item.bitwidth
        super().__init__(manager, vector, ir.VectorType(ir.IntType(bits), 8 * VECTOR_BYTES // bits))


def _address(context: Any, builder: Any, signature: Any, values: Any, pointee: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(data, [index]), pointee.as_pointer())


def _splat(builder: Any, value: Any, shape: Any) -> Any:
    first = builder.insert_element(shape(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), shape.count)(None))


@intrinsic
def lanes_of(typing: Any, array: Any) -> Any:
    """The items of this array that fill a vector, as a constant that the compiler can fold."""
    count = 8 * VECTOR_BYTES // array.dtype.bitwidth
    return types.int64(array), lambda *_: ir.IntType(64)(count)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shape = context.get_value_type(signature.return_type)
        return builder.load(_address(context, builder, signature, values, shape), align=1)

    return Vector(array.dtype)(array, index), code


@intrinsic
def store(typing: Any, array: Any, index: Any, vector: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values, values[2].type), 1)

    return types.void(array, index, Vector(array.dtype)), code


@intrinsic
def splat(typing: Any, like: Any, value: Any) -> Any:
    """A vector of the array's type, with the value in every lane."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        item = context.cast(builder, values[1], value, like.dtype)
        return _splat(builder, item, context.get_value_type(signature.return_type))

    return Vector(like.dtype)(like, value), code


@intrinsic
def looked_up(
    typing: Any, table: Any, row: Any, row_step: Any, codes: Any, index: Any, index_step: Any
) -> Any:
    """Lane l holds table[row + l * row_step + codes[index + l * index_step]]."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def item(kind: Any, array: Any, at: Any) -> Any:
            data = context.make_array(kind)(context, builder, array).data
            return builder.load(builder.gep(data, [at]))

        vector = context.get_value_type(signature.return_type)(None)
        entries, first, down, symbols, at, along = values
        for lane in range(vector.type.count):
            symbol = context.cast(builder, item(codes, symbols, at), codes.dtype, types.intp)
            entry = item(table, entries, builder.add(first, symbol))
            vector = builder.insert_element(vector, entry, ir.IntType(32)(lane))
            first, at = builder.add(first, down), builder.add(at, along)
        return vector

    return Vector(table.dtype)(table, types.intp, types.intp, codes, types.intp, types.intp), code


@intrinsic(prefer_literal=True)
def moved_up(typing: Any, vector: Any, by: Any, filling: Any) -> Any:
    """Lane l holds lane l - by of the vector, or else the filling's. `by` is a constant."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes, step = values[0].type.count, by.literal_value
        order = [lane - step if lane >= step else lanes + lane for lane in range(lanes)]
        mask = ir.VectorType(ir.IntType(32), lanes)(order)
        return builder.shuffle_vector(values[0], values[2], mask)

    return (vector(vector, by, vector), code) if isinstance(by, types.IntegerLiteral) else None


@intrinsic
def last_lane(typing: Any, vector: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        item = builder.extract_element(values[0], ir.IntType(32)(values[0].type.count - 1))
        return context.cast(builder, item, vector.item, types.int64)

    return types.int64(vector), code


@intrinsic
def greatest(typing: Any, vector: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shape = values[0].type
        name = f"llvm.vector.reduce.smax.v{shape.count}{shape.element}"
        kind = ir.FunctionType(shape.element, [shape])
        item = builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)
        return context.cast(builder, item, vector.item, types.int64)

    return types.int64(vector), code


@intrinsic
def greater_bits(typing: Any, x: Any, y: Any) -> Any:
    """Bit l says whether x is greater than y in lane l."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(builder.icmp_signed(">", *values), ir.IntType(values[0].type.count))
        return builder.zext(bits, ir.IntType(64))

    return types.int64(x, x), code


@intrinsic
def equal_bits(typing: Any, array: Any, index: Any, byte: Any) -> Any:
    """Bit i says whether array[index + i] is the byte."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shape = ir.VectorType(ir.IntType(8), BLOCK)
        block = builder.load(_address(context, builder, signature, values, shape), align=1)
        wanted = _splat(builder, context.cast(builder, values[2], byte, types.uint8), shape)
        return builder.bitcast(builder.icmp_unsigned("==", block, wanted), ir.IntType(BLOCK))

    return types.int64(array, index, byte), code


@intrinsic
def popcount(typing: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, _, values: builder.ctpop(values[0])


@intrinsic
def lowest_bit(typing: Any, word: Any) -> Any:
    """The number of zeros below the lowest 1."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(0))

    return types.int64(types.int64), code


@intrinsic
def word_at(typing: Any, array: Any, index: Any) -> Any:
    """The eight bytes from array[index] on, as one number."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values, ir.IntType(64)), align=1)

    return types.int64(array, index), code


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Ask for a cache line. Any index is safe."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address, word = _address(context, builder, signature, values, ir.IntType(8)), ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(3), word(1)])

    return types.void(array, index), code


def _lanewise(emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(typing: Any, x: Any, y: Any) -> Any:
        return x(x, x), lambda context, builder, _, values: emit(builder, *values)

    return intrinsic(typed)


larger = _lanewise(lambda builder, x, y: builder.select(builder.icmp_signed(">", x, y), x, y))
smaller = _lanewise(lambda builder, x, y: builder.select(builder.icmp_signed("<", x, y), x, y))


def _sum(builder: Any, x: Any, y: Any) -> Any:
    if x.type.element.width > 8:
        return builder.add(x, y)
    kind, name = ir.FunctionType(x.type, [x.type] * 2), f"llvm.sadd.sat.v{x.type.count}i8"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [x, y])


def _overload(operation: Any, instruction: Callable[[Any, Any, Any], Any]) -> None:
    emit = _lanewise(instruction)
    overload(operation)(lambda x, y: (lambda x, y: emit(x, y)) if isinstance(x, Vector) else None)


_overload(operator.add, _sum)
_overload(operator.sub, ir.IRBuilder.sub)
_overload(operator.and_, ir.IRBuilder.and_)
_overload(operator.or_, ir.IRBuilder.or_)
_overload(operator.xor, ir.IRBuilder.xor)
_overload(operator.lshift, ir.IRBuilder.shl)
_overload(operator.rshift, ir.IRBuilder.lshr)
