"""What a reader must know about a central allocation, in words for the terminal and the page."""

from collections.abc import Iterator

from ..market.outcome import Optimum
from ..railway.wording import counted
from .result import Result

_RAISE = "Raise market.solver_limit to narrow the gap."


def optimum_in_words(optimum: Optimum) -> str:
    if optimum.proved:
        return f"The greatest total value is {optimum.value:,.2f}, and this is proved."
    return (
        f"The optimum is not proved: the best allocation found is worth {optimum.value:,.2f}, which is "
        f"{optimum.efficiency(optimum.value):.2%} of the bound of {optimum.bound:,.2f}. {_RAISE}"
    )


def efficiency_in_words(optimum: Optimum) -> str:
    return f"{optimum_in_words(optimum)} Efficiency is a share of {'it' if optimum.proved else 'the bound'}."


def verdicts(result: Result) -> Iterator[str]:
    if result.optimum is None:
        return
    yield optimum_in_words(result.optimum)
    if result.truthful:
        yield "Each train pays the value that it costs the others, so none could gain by misreporting its own."
    elif result.truthful is not None:
        yield "Not every optimum behind the payments is proved, so they are estimates and misreporting may pay."
    else:
        caps = {request.name: request.charge.max for request in result.scenario.requests}
        if over := sum(deal.charge > caps[deal.request] for deal in result.deals):
            yield f"The allocation ignores caps, and the bill exceeds charge.max in {counted(over, 'deal')}."
