"""A curve in a workbook: its table, which /import reads back, and whatever its factors rest on."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bot.replies.book import Figure, Format, Sheet, SheetColumn
from bot.replies.conventions import conventions_of
from bot.replies.sheets import models
from bot.replies.sheets.interest import factor_formula, rate_formula
from bot.replies.sheets.models import sheet_name
from bot.replies.sheets.repricing import MOST_PERIODS, Inputs, Priced, pars_repriced, spots_repriced
from engine import Interpolation, MarketCurve, QuoteType, SolvencyTerms
from engine.arrays import floats
from engine.curves import Span, Swaps, coupons_per_year
from engine.limits import SAME_TIME
from engine.quotes import QuotedCurve
from engine.reading.curves import LABELS, SHEET
from engine.valuation import SmithWilsonCurve, SmoothedCurve, SolvencyCurves

_YEARS_SINCE_ROW_ABOVE = "({Years}-{Years^})"
_BOOTSTRAPPED = "The bootstrapped factors, with flat forwards between them."


class CurveSheets:
    """The sheets of one curve, and `factor`, which gives the formula for its discount factor at any time.

    `times` are those at which other sheets will ask for a factor. `tag` tells a second curve from the first.
    """

    def __init__(self, quoted: QuotedCurve, times: ArrayLike = (), tag: str = "") -> None:
        spec = quoted.spec
        self._quoted = quoted
        self._tag = tag
        self._times = floats(times).ravel()
        # Whether each factor is a formula of its own quote, with nothing to solve.
        self._is_direct = not (quoted.solvency or spec.svensson) and quoted.type is not QuoteType.PAR
        last_fitted = quoted.solvency.llp if isinstance(quoted.curve, SmithWilsonCurve) and quoted.solvency else np.inf
        self._tenors = [tenor for tenor in spec.tenors if tenor.years <= last_fitted + SAME_TIME]
        self._swaps = self._quoted_swaps() if spec.type is QuoteType.PAR and not spec.grown else None
        if self._swaps:
            self._times = np.concatenate((self._times, self._swaps.start, self._swaps.end, self._swaps.pay))
        self._discount_sheets = quoted.discounted_on and CurveSheets(quoted.discounted_on, self._times, f"{tag}ESTR_")
        self._fitting_sheets: list[Sheet] = []
        if quoted.solvency and quoted.terms:
            self._model, self._fitted = self._solvency_models(quoted.solvency, quoted.terms)
        else:
            self._model = models.svensson(spec.svensson, tag) if spec.svensson else self._nodes()
            self._fitted = Priced(quoted.curve, self._model.factor)
        self.factor = self._model.factor

    @property
    def discounting(self) -> "CurveSheets":
        """The sheets of the curve that discounts this one's swaps, which may be itself."""
        return self._discount_sheets or self

    def _quoted_swaps(self) -> Swaps | None:
        """Return the swaps behind the par quotes, or None if they have too many periods for a sheet."""
        layout = self._quoted.timeline.lay_out([Span(tenor) for tenor in self._tenors])
        coupons = self._quoted.market.coupons if self._quoted.market else self._quoted.spec.comp
        swaps = layout.swaps(coupons_per_year(coupons))
        return swaps if len(swaps.pay) <= MOST_PERIODS else None

    def _nodes(self) -> models.Model:
        """Return the model of an interpolated curve, as factors at nodes."""
        quoted = self._quoted
        curve = self._quoted.curve
        nodes = curve.nodes if isinstance(curve, MarketCurve) else quoted.rows.years
        if quoted.spec.interp is not Interpolation.FLAT_FORWARD:
            times = np.unique(np.concatenate((nodes, quoted.rows.years, self._times)))
            remark = f"The factor at each time that is needed, by {quoted.spec.interp} interpolation."
            return models.through_nodes(curve, times[times > 0], self._tag, remark)
        if self._is_direct:
            return models.through_nodes(
                curve, nodes, self._tag, "Flat forwards between the tenors.", f"{self._tag}Factors"
            )
        return models.through_nodes(curve, nodes, self._tag, _BOOTSTRAPPED)

    def _solvency_models(self, curves: SolvencyCurves, terms: SolvencyTerms) -> tuple[models.Model, Priced]:
        """Return the model of an extrapolated curve, and the curve that was fitted to its quotes."""
        curve = curves.curve
        basic = curves.basic
        tag = self._tag
        if isinstance(curve, SmoothedCurve):
            nodes = floats([tenor.years for tenor in self._tenors])
            liquid = models.through_nodes(curve.liquid, nodes, tag, _BOOTSTRAPPED)
            self._fitting_sheets.append(liquid.sheet)
            return models.smoothed(curve, liquid, terms, curves.weights, tag), Priced(curve.liquid, liquid.factor)
        assert isinstance(curve, SmithWilsonCurve) and isinstance(basic, SmithWilsonCurve)
        if basic is curve:
            model = models.smith_wilson(curve, terms, tag)
            return model, Priced(basic, model.factor)
        fitted = models.smith_wilson(basic, terms, f"{tag}Basic_", ufr=f"{tag}Ultimate_rate")
        self._fitting_sheets.append(fitted.sheet)
        adjusted = f"(({fitted.factor('{Years}')})^(-1/{{Years}})+{terms.va!r})^(-{{Years}})"
        return models.smith_wilson(curve, terms, tag, fitted=adjusted), Priced(basic, fitted.factor)

    def _repricing(self) -> list[Sheet]:
        """Return the sheets that give the quotes back from the curve, where it had to be solved."""
        quoted = self._quoted
        spec = self._quoted.spec
        deducted = spec.va - spec.solvency.va + spec.solvency.cra if spec.solvency else 0.0
        inputs = Inputs(self._tenors, floats(spec.quotes[: len(self._tenors)]), deducted)
        if self._swaps:
            return pars_repriced(inputs, self._swaps, self._fitted, self.discounting._fitted, self._tag)
        is_fitted_to_spots = quoted.solvency and spec.type is QuoteType.SPOT
        return spots_repriced(inputs, spec.comp, self._fitted, self._tag) if is_fitted_to_spots else []

    def _factor_formulas(self) -> tuple[str, str]:
        """Return the discount factor's formula for most rows, and for the first."""
        if not self._is_direct:
            return self.factor("{Years}"), ""
        if self._quoted.type is QuoteType.DF:
            return "{Quote}", "{Quote}"
        comp = self._quoted.comp
        from_today = factor_formula("{Quote}", "{Years}", comp)
        if self._quoted.type is QuoteType.FORWARD:
            return "{Discount factor^}*" + factor_formula("{Quote}", _YEARS_SINCE_ROW_ABOVE, comp), from_today
        return from_today, from_today

    def _quote_column(self, spot_formula: str) -> SheetColumn:
        """Return the quotes: formulas if they only show a fitted curve, and inputs if the factors follow them."""
        quoted = self._quoted
        quotes = quoted.rows.quotes.tolist()
        kind: Format = "factor" if quoted.type is QuoteType.DF else "rate"
        if quoted.solvency or quoted.spec.svensson:
            return SheetColumn("Quote", quotes, kind, spot_formula)
        return SheetColumn("Quote", quotes, kind, role="input" if self._is_direct else "solved")

    def _columns(self) -> list[SheetColumn]:
        """Return the columns of the curve's table."""
        quoted = self._quoted
        rows = self._quoted.rows
        comp = self._quoted.spot_comp
        factor, first_factor = self._factor_formulas()
        spot = rate_formula("1/{Discount factor}", "{Years}", comp)
        forward = rate_formula("{Discount factor^}/{Discount factor}", _YEARS_SINCE_ROW_ABOVE, comp)
        columns = [
            SheetColumn("Tenor", [tenor.spell() for tenor in rows.tenors]),
            SheetColumn("Years", rows.years.tolist(), "years", role="solved"),
            self._quote_column(spot),
            SheetColumn(
                "Discount factor", rows.factors.tolist(), "factor", factor, f"{self._tag}Factors", first=first_factor
            ),
            SheetColumn("Forward", rows.forwards.tolist(), "rate", forward, first=spot),
        ]
        if quoted.type is not QuoteType.SPOT:
            columns.insert(3, SheetColumn("Spot", rows.spots.tolist(), "rate", spot))
        return [*columns, SheetColumn("Maturity", rows.dates, "date")] if rows.dates else columns

    def _figures(self) -> list[Figure]:
        """Return the figures above the curve's table: the average factor, and the conventions."""
        average = float(np.mean(self._quoted.rows.factors))
        figures = [Figure("Average discount factor", average, "factor", f"AVERAGE({self._tag}Factors)")]
        for name, value in conventions_of(self._quoted).items():
            if name == "ufr_pct":
                linked = f"{self._tag}Ultimate_rate" if self._quoted.solvency else ""
                figures.append(
                    Figure(LABELS[name], float(value) / 100, "rate", linked, role=None if linked else "solved")
                )
            else:
                figures.append(
                    Figure(LABELS[name], value, "text" if isinstance(value, str) else "number", role="solved")
                )
        return figures

    def sheets(self, more_columns: Sequence[SheetColumn] = ()) -> list[Sheet]:
        """Return the curve's table, with `more_columns` added, and then every sheet that it rests on."""
        remark = f"Spot and forward rates are {self._quoted.spot_comp}. Each forward runs from the row before."
        if not self._is_direct:
            remark += " The factors follow the next sheet, and not the quotes."
        table = Sheet(sheet_name(self._tag, SHEET), remark, self._figures(), [*self._columns(), *more_columns])
        model = [] if self._is_direct and not self._times.size else [self._model.sheet]
        return [
            table,
            *model,
            *self._fitting_sheets,
            *self._repricing(),
            *(self._discount_sheets.sheets() if self._discount_sheets else ()),
        ]
