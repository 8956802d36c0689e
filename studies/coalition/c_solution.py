"""Gerber's C-solution with side payments: which coalitions form, and what each member gets.

Everything is counted in gains over standing alone. Exact fractions would double in length at each level of the
recursion, so it keeps 60 digits, and takes gains that agree to 40 decimals for equal.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

from ...railway.errors import RailmarketError
from ...railway.wording import listed
from .game import Coalition

MOST_RELEVANT = 16
"""The recursion visits every subset of them."""

_DIGITS, _TOLERANCE, _NOTHING = 60, Decimal("1e-40"), Decimal(0)

_Gains = dict[str, Decimal]


class Agreement(NamedTuple):
    coalitions: tuple[Coalition, ...]
    """Those that form. Everyone else stands alone."""
    gains: dict[str, Fraction]


def c_solution(
    relevant: Mapping[Coalition, Fraction], compatible: Callable[[Sequence[Coalition]], bool] = lambda _: True
) -> list[Agreement]:
    """From each relevant coalition's gain. `compatible` says whether separate coalitions can form side by side."""
    operators = list(dict.fromkeys(name for coalition in relevant for name in coalition))
    if len(relevant) > MOST_RELEVANT:
        raise RailmarketError(
            f"{listed(operators)} can form {len(relevant)} relevant coalitions, and the limit is {MOST_RELEVANT}, "
            "as each one doubles the work; name fewer under `operators` (any four are within it)"
        )
    coalitions = list(relevant)
    structures = [each for each in _structures(coalitions) if compatible([coalitions[number] for number in each])]
    masks = [sum(1 << number for number in structure) for structure in structures]
    with localcontext(prec=_DIGITS):
        gains = [Decimal(gain.numerator) / gain.denominator for gain in relevant.values()]
        means: list[_Gains] = []
        stable: list[tuple[tuple[int, ...], _Gains]] = []
        # A set of coalitions is a bit mask, so all its subsets come before it.
        for present in range(1 << len(coalitions)):
            shares = {
                number: _shared(gains[number], coalition, means[present ^ 1 << number])
                for number, coalition in enumerate(coalitions)
                if present >> number & 1
            }
            stable = _stable(
                [each for each, mask in zip(structures, masks, strict=True) if not mask & ~present], shares
            )
            means.append(
                {
                    name: sum((got.get(name, _NOTHING) for _, got in stable), _NOTHING) / len(stable)
                    for name in operators
                }
            )
    return [
        Agreement(tuple(coalitions[number] for number in structure), {name: Fraction(got[name]) for name in got})
        for structure, got in stable
    ]


def _structures(coalitions: Sequence[Coalition], chosen: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """Every choice of coalitions with no member in common."""
    yield chosen
    taken = {name for number in chosen for name in coalitions[number]}
    for number in range(chosen[-1] + 1 if chosen else 0, len(coalitions)):
        if taken.isdisjoint(coalitions[number]):
            yield from _structures(coalitions, (*chosen, number))


def _shared(gain: Decimal, coalition: Coalition, outside: _Gains) -> _Gains:
    """Each member gets its outside option and an equal share of the rest. Options that exceed the gain shrink alike."""
    claimed = sum((outside[name] for name in coalition), _NOTHING)
    if claimed > gain:
        return {name: outside[name] * gain / claimed for name in coalition}
    share = (gain - claimed) / len(coalition)
    return {name: outside[name] + share for name in coalition}


def _stable(structures: list[tuple[int, ...]], shares: dict[int, _Gains]) -> list[tuple[tuple[int, ...], _Gains]]:
    """The outcomes to which every chain of dominations can return. Nobody gains by leaving to stand alone."""
    outcomes = [{name: gain for number in each for name, gain in shares[number].items()} for each in structures]
    holders = dict.fromkeys(shares, 0)
    for place, structure in enumerate(structures):
        for number in structure:
            holders[number] |= 1 << place
    bars = {number: [(name, gain - _TOLERANCE) for name, gain in share.items()] for number, share in shares.items()}
    reach = [1 << place for place in range(len(outcomes))]
    for place, outcome in enumerate(outcomes):
        for number, members in bars.items():
            for name, bar in members:
                if bar <= outcome.get(name, _NOTHING):
                    break
            else:
                reach[place] |= holders[number]
    for place in range(len(reach)):
        reach = [each | reach[place] if each >> place & 1 else each for each in reach]
    # An outcome is in a closed class if all that it reaches reach just the same.
    return [
        (structure, outcome)
        for structure, outcome, own in zip(structures, outcomes, reach, strict=True)
        if reach.count(own) == own.bit_count()
    ]
