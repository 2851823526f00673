"""A curve as a spreadsheet formula for its discount factor at any time, with the sheet that the formula reads."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bot.replies.book import Figure, Role, Sheet, SheetColumn
from engine import Curve, SolvencyTerms
from engine.arrays import Floats, with_origin
from engine.curves import Svensson
from engine.valuation import SmithWilsonCurve, SmoothedCurve

_MOST_LIVE_NODES = 120


class Model(NamedTuple):
    """A curve's formula for a discount factor, and the sheet that the formula reads."""

    factor: Callable[[str], str]  # from a formula for the years
    sheet: Sheet


def sheet_name(tag: str, name: str) -> str:
    """Return a sheet's name. `tag` tells a workbook's second curve from its first, here and in cells' names."""
    return f"{tag.replace('_', ' ')}{name.lower()}" if tag else name


def through_nodes(curve: Curve, nodes: Floats, tag: str, remark: str, linked: str = "") -> Model:
    """Return a model with flat forwards between the nodes and past the last.

    `linked` names cells that hold the nodes' factors.
    """
    times = with_origin(nodes)
    forwards = curve.forward(with_origin(nodes)[:-1], nodes, "continuous")
    years, factors, rates = (f"{tag}Node_{name}" for name in ("years", "factors", "forwards"))

    def factor(time: str) -> str:
        last = f"LOOKUP({time},{years},{factors})"
        return f"{last}*EXP(-LOOKUP({time},{years},{rates})*({time}-LOOKUP({time},{years})))"

    links = ["", *(f"INDEX({linked},{position + 1})" for position in range(len(nodes)))] if linked else []
    forward_formulas = [
        f"LN({{Discount factor}}/INDEX({factors},{position + 2}))/(INDEX({years},{position + 2})-{{Years}})"
        for position in range(len(nodes))
    ]
    columns = (
        SheetColumn("Years", times.tolist(), "years", name=years, role="solved"),
        SheetColumn(
            "Discount factor", curve.discount(times).tolist(), "factor", "", factors, None if linked else "solved",
            formulas=links,
        ),
        SheetColumn(
            "Forward from here", np.append(forwards, forwards[-1]).tolist(), "rate", name=rates,
            formulas=[*forward_formulas, "{Forward from here^}"],
        ),
    )  # fmt: skip
    return Model(factor, Sheet(sheet_name(tag, "Nodes"), f"{remark} Forwards are continuous.", (), columns))


def svensson(parameters: Svensson, tag: str) -> Model:
    """Return the model of a curve that is given by Svensson's six parameters."""
    names = [f"{tag}{name[:-1].capitalize()}_{name[-1]}" for name in parameters._fields]
    level, slope, hump, second_hump, tau, second_tau = names

    def factor(time: str) -> str:
        first, second = (f"{scale}*(1-EXP(-{time}/{scale}))" for scale in (tau, second_tau))
        humps = f"{hump}*({first}-{time}*EXP(-{time}/{tau}))+{second_hump}*({second}-{time}*EXP(-{time}/{second_tau}))"
        return f"EXP(-({level}*{time}+{slope}*{first}+{humps}))"

    figures = [
        Figure(label, value, "rate" if "beta" in label else "years", name=name, role="input")
        for label, value, name in zip(parameters._fields, parameters, names, strict=True)
    ]
    return Model(factor, Sheet(sheet_name(tag, "Svensson"), "The publisher's six parameters.", figures))


def _ufr_figures(terms: SolvencyTerms, omega: float, tag: str, role: Role | None, linked: str = "") -> list[Figure]:
    """Return the cells for the UFR and for its continuous rate, omega."""
    return [
        Figure("UFR", terms.ufr, "rate", linked, f"{tag}Ultimate_rate", role),
        Figure("Omega", omega, "factor", f"LN(1+{tag}Ultimate_rate)", f"{tag}Omega"),
    ]


def _twice_wilson_h(alpha: str, time: str, nodes: str) -> str:
    """Return the formula for twice the Wilson function's H."""
    gap = f"ABS({time}-{nodes})"
    return f"({alpha}*({time}+{nodes}-{gap})-EXP(-{alpha}*{gap})+EXP(-{alpha}*({time}+{nodes})))"


def _fitting(curve: SmithWilsonCurve, tag: str, factor: str) -> tuple[str, list[SheetColumn]]:
    """Return an array formula for the weights, and the columns that it reads.

    `factor` is the formula for the factor at a node, if there is one.
    """
    nodes = f"{tag}Wilson_years"
    count = curve.flows.shape[1]
    wilson_h = f"{_twice_wilson_h(f'{tag}Alpha', nodes, f'TRANSPOSE({nodes})')}/2"
    ultimate = f"EXP(-{tag}Omega*{nodes})"
    if count == len(curve.nodes):
        factors = curve.discount(curve.nodes).tolist()
        name = f"{tag}Wilson_factors"
        fitted = SheetColumn("Factor to fit", factors, "factor", factor, name, None if factor else "solved")
        return f"MMULT(MINVERSE({wilson_h}),{name}/{ultimate}-1)", [fitted]
    columns = [
        SheetColumn(f"Flows of swap {number}", flows, "factor", name=f"{tag}Swap_{number}", role="solved")
        for number, flows in enumerate(curve.flows.T.tolist(), 1)
    ]
    flows = f"(({columns[0].name}:{columns[-1].name})*{ultimate})"
    system = f"MMULT(TRANSPOSE({flows}),MMULT({wilson_h},{flows}))"
    shortfall = f"1-MMULT(TRANSPOSE({flows}),{nodes}*0+1)"
    return f"MMULT({flows},MMULT(MINVERSE({system}),{shortfall}))", columns


def smith_wilson(curve: SmithWilsonCurve, terms: SolvencyTerms, tag: str, ufr: str = "", fitted: str = "") -> Model:
    """Return the model of a Smith-Wilson curve.

    `ufr` names another sheet's cell for the UFR, and `fitted` is a formula for the factor at a node.
    """
    alpha = f"{tag}Alpha"
    nodes = f"{tag}Wilson_years"
    weights = f"{tag}Wilson_weights"

    def factor(time: str) -> str:
        return f"EXP(-{tag}Omega*{time})*(1+SUMPRODUCT({_twice_wilson_h(alpha, time, nodes)},{weights})/2)"

    is_live = len(curve.nodes) <= _MOST_LIVE_NODES
    role: Role = "input" if is_live else "solved"
    solution, inputs = _fitting(curve, tag, fitted) if is_live else ("", [])
    columns = (
        SheetColumn("Years", curve.nodes.tolist(), "years", name=nodes, role="solved"),
        SheetColumn(
            "Weight Qb", curve.weights.tolist(), "factor", "", weights, None if is_live else role, whole=solution
        ),
        *inputs,
    )
    figures = [
        *_ufr_figures(terms, curve.omega, tag, None if ufr else role, ufr),
        Figure(
            "Alpha, as given" if terms.alpha else "Alpha, solved for that UFR", curve.alpha, "number", "", alpha, role
        ),
    ]
    follows = "The weights follow the UFR and alpha." if is_live else "The weights fit this UFR and alpha alone."
    remark = f"P(t) = exp(−ω t) (1 + Σ H(t, u) Qb). {follows}"
    return Model(factor, Sheet(sheet_name(tag, "Smith-Wilson"), remark, figures, columns))


def smoothed(
    curve: SmoothedCurve, liquid: Model, terms: SolvencyTerms, weights: Sequence[tuple[float, float]], tag: str
) -> Model:
    """Return the model of a curve that follows `liquid` to the first smoothing point, and then fades to the UFR."""
    point, alpha, omega, llfr, va = (
        f"{tag}{name}" for name in ("Smoothing_point", "Alpha", "Omega", "Last_forward", "Adjustment")
    )

    def factor(time: str) -> str:
        inside = f"MIN({time},{point})"
        beyond = f"MAX({time}-{point},0)"
        fading = f"({llfr}-{omega})*(1-EXP(-{alpha}*{beyond}))/{alpha}"
        return f"{liquid.factor(inside)}/(1+{va})^{inside}*EXP(-{omega}*{beyond}-{fading})"

    figures = [
        *_ufr_figures(terms, curve.omega, tag, "input"),
        Figure("Alpha", curve.alpha, "number", name=alpha, role="input"),
        Figure("First smoothing point", curve.point, "number", name=point, role="solved"),
        Figure("Volatility adjustment", terms.va, "rate", name=va, role="input"),
        Figure("Last liquid forward rate", curve.llfr, "rate", f"SUMPRODUCT({tag}Shares,{tag}Liquid_forwards)", llfr),
    ]
    forward = (
        f"LN({liquid.factor('{From}')}/({liquid.factor('{To}')}))/({{To}}-{{From}})+IF({{To}}={point},LN(1+{va}),0)"
    )
    columns = (
        SheetColumn(
            "From", [curve.point if end > curve.point else curve.previous_tenor for end, _ in weights], "number"
        ),
        SheetColumn("To", [end for end, _ in weights], "number"),
        SheetColumn("Weight", [share for _, share in weights], "rate", name=f"{tag}Shares", role="input"),
        SheetColumn("Forward", curve.liquid_forwards, "rate", forward, f"{tag}Liquid_forwards"),
    )
    remark = "Past the smoothing point, continuous forwards fade from the last liquid one to the UFR."
    return Model(factor, Sheet(sheet_name(tag, "Smoothing"), remark, figures, columns))
