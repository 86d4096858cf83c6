"""The general term of a sum that comes from iteration, in powers and q-Pochhammer symbols."""

from polyzoo.algebra.formula import Entry, Index, Iterated, Piece, names_in, running_entries, to_the_index, with_values
from polyzoo.algebra.rational_functions import ONE, RationalFunction, as_function, symbol
from polyzoo.io.formulas.expressions import Expressions, Product, signed_factors


def _include(product: Product, value: RationalFunction, exponent: RationalFunction) -> None:
    """Multiplies the product by that power of the value, factor by factor."""
    number, factors = signed_factors(value)
    if exponent.free:
        for part, sign in (number.numerator, 1), (number.denominator, -1):
            if part != 1:
                product.include(part, sign * exponent)
    else:
        product.number *= number ** int(exponent.number)
    for factor, times in factors:
        product.include(factor, times * exponent)


def is_differentiable(definition: Iterated, entry: Entry) -> bool:
    """Whether that derivative is each term times its logarithmic derivative. So no term may be 0."""
    if entry.order > 1 or running_entries(definition.body) or names_in(definition.base.free):
        return False
    parts = definition.body.numerator, definition.factor.numerator
    places = range(entry.shift, max(part.highest_power for part in parts) + 1)
    return all(part.substitute({definition.variable: definition.base**k}) for part in parts for k in places)


class GeneralTerm:
    """Of the sum at the `point`, or else at its variable. The index n runs from `start`, and `inner` writes in k."""

    def __init__(self, definition: Iterated, point: Entry | None, start: int, inner: Expressions) -> None:
        # A piece that is the base is written as a variable is, so that its powers join.
        plain = {each: symbol(each.name) for each in definition.base.free if isinstance(each, Piece)}
        self.definition = definition = with_values(definition, plain)
        self.variable, self.step, self.inner = definition.variable, definition.base**definition.stride, inner
        self.origin = definition.base**point.shift if point else symbol(definition.variable)
        self.is_derivative = bool(point and point.order)
        self.steps = symbol(Index()) - start
        self.argument = self.origin * to_the_index(self.step) / self.step**start

    def written(self, outer: Expressions) -> str:
        variable, n, body, product = self.variable, self.steps, self.definition.body, Product()
        constant, factors = signed_factors(self.definition.factor)
        in_body = dict(signed_factors(body)[1])
        for factor, exponent in factors:
            if variable not in factor.free:
                constant *= factor**exponent
            elif factor.is_monomial:
                constant *= self.origin**exponent
                _include(product, self.step, exponent * n * (n - 1) / 2)
            else:
                # Where the body has the same factor, the product runs one term further.
                further = min(abs(exponent), max(0, in_body.get(factor, 0) * (1 if exponent > 0 else -1)))
                further *= 1 if exponent > 0 else -1
                first = factor.coefficients(variable)[0]
                body, constant = body / (factor / first) ** further, constant * first**exponent
                for length, times in (n + 1, further), (n, exponent - further):
                    product.include(self._running(factor / first, length, outer), as_function(times))
        _include(product, constant, n)
        _include(product, body.substitute({variable: self.argument}), ONE)
        if self.is_derivative:
            _include(product, self.origin, -ONE)
            product.include(self._logarithmic_derivative(outer), ONE)
        if product.number.number < 0 and product.powers.get(-ONE) == symbol(Index()) - 1:
            product.number, product.powers[-ONE] = -product.number, symbol(Index())
        return outer.product(product)

    def _at_k(self, value: RationalFunction) -> str:
        return self.inner.write(value.substitute({self.variable: self.origin * to_the_index(self.step)}))

    def _running(self, factor: RationalFunction, length: RationalFunction, outer: Expressions) -> str:
        """The product of the factor at origin, origin·step, …, with that many terms."""
        rest, degree = 1 - factor, factor.degree(self.variable)
        if rest.valuation(self.variable) == degree:
            start = outer.write(rest.substitute({self.variable: self.origin}))
            if text := outer.notation.pochhammer(start, outer.write(self.step**degree), outer.write(length)):
                return text
        return outer.notation.finite_product(self._at_k(factor), self.inner.index, outer.write(length - 1))

    def _logarithmic_derivative(self, outer: Expressions) -> str:
        """s·d/ds of the term's logarithm. Each of its factors gives a term of a finite sum."""
        s, notation = symbol(self.variable), outer.notation
        of_body, of_factor = (
            s * x.derivative(self.variable) / x for x in (self.definition.body, self.definition.factor)
        )
        power = self.definition.factor.valuation(self.variable)
        parts = [outer.write(x) for x in (power * self.steps, of_body.substitute({self.variable: self.argument})) if x]
        if of_factor != power:
            parts.append(
                notation.finite_sum(self._at_k(of_factor - power), self.inner.index, outer.write(self.steps - 1))
            )
        return notation.group(notation.sum_of(parts))
