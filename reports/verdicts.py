"""What a reader must know about a central allocation, in words for the terminal and the page."""

from collections.abc import Iterator

from ..market.measures import over_cap
from ..market.outcome import Optimum
from ..market.setup import MarketSetup
from ..railway.wording import counted
from .comparison_record import Comparison
from .result import Result

_ESTIMATES = "Not every optimum behind the vcg payments is proved, so they are estimates and misreporting may pay."
_RAISE = "Raise market.solver_limit to narrow the gap."


def optimum_in_words(optimum: Optimum) -> str:
    if optimum.proved:
        return f"The greatest total value is {optimum.value:,.2f}, and this is proved."
    return (
        f"The optimum is not proved: the central allocation is worth {optimum.value:,.2f}, which is "
        f"{optimum.efficiency(optimum.value):.2%} of the bound of {optimum.bound:,.2f}. {_RAISE}"
    )


def comparison_verdicts(setup: MarketSetup, comparison: Comparison, optimum: Optimum) -> Iterator[str]:
    yield f"{optimum_in_words(optimum)} Efficiency is a share of {'it' if optimum.proved else 'the bound'}."
    if setup.uses_the_queue:
        yield "The optimum, central and vcg take all requests at once. The others obey arrivals and patience."
    if over := max(each.over_cap for findings in comparison.mechanisms for each in findings.standings):
        yield _too_dear(over)
    if comparison.truthful is False:
        yield _ESTIMATES


def verdicts(result: Result) -> Iterator[str]:
    if result.optimum is None:
        return
    yield optimum_in_words(result.optimum)
    if result.truthful:
        yield "Each train pays the value that it costs the others, so none could gain by misreporting its own."
    elif result.truthful is not None:
        yield _ESTIMATES
    elif over := over_cap(result.scenario, {deal.request: deal.charge for deal in result.deals}):
        yield _too_dear(over)


def _too_dear(deals: int) -> str:
    return f"The central allocation ignores caps, and its bill exceeds charge.max in {counted(deals, 'deal')}."
