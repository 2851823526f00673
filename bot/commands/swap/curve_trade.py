"""The reply to a spread or a fly of swaps."""

from collections.abc import Sequence

from bot.commands.swap.carry import with_carry
from bot.commands.swap.changes import with_changes
from bot.commands.swap.reply import risk_panel
from bot.replies import words
from bot.replies.answer import Brief, Record, Reply
from bot.replies.brief import curve_print
from bot.replies.chart import Chart
from bot.replies.figures import bp, in_bp, in_pct, money, pct, short_money, whole_money
from bot.replies.found import FoundCurve
from bot.replies.series import tenor_axis
from bot.replies.tables import table_of
from engine import Tenor
from engine.answers import CurveTradeResult
from engine.questions import SwapQuestion
from engine.swaps import TradeLeg

_SPREAD_NAMES = {"pay": "steepener", "receive": "flattener"}


def _name(leg: TradeLeg) -> str:
    start = leg.swap.start
    return f"{start}{leg.swap.maturity}" if isinstance(start, Tenor) and start.years else str(leg.swap.maturity)


def _size(leg: TradeLeg) -> float:
    return float(leg.value.schedule.fixed.notional[0])


def _title(legs: Sequence[TradeLeg]) -> str:
    first, lead = legs[:2]
    kind = _SPREAD_NAMES[lead.swap.side] if len(legs) == 2 else f"fly, {lead.swap.side} the belly"
    starts_at_spot = lead.value.schedule.start == first.value.schedule.start and not lead.swap.start
    start = "" if starts_at_spot else f" from {first.value.schedule.start}"
    return f"{'/'.join(map(_name, legs))} {kind}{start}"


def _sizing_step(leg: TradeLeg) -> str:
    dv01 = abs(leg.value.dv01)
    return f"{_name(leg)}: DV01 {money(dv01)} / {money(dv01 / _size(leg) * 1e6)} a million = {money(_size(leg))}"


def curve_trade_reply(question: SwapQuestion, found: FoundCurve, result: CurveTradeResult) -> Reply:
    """Return each leg's size and rate, and the level of the whole."""
    legs, lead, title = result.legs, result.legs[1], _title(result.legs)
    rows = [
        Record(
            side=leg.swap.side,
            tenor=_name(leg),
            notional=_size(leg),
            par_pct=in_pct(leg.value.par_rate),
            dv01=leg.value.dv01,
        )
        for leg in legs
    ]
    sizes = ", ".join(f"{leg.swap.side} {short_money(_size(leg))} {_name(leg)}" for leg in legs)
    worth = "" if lead.swap.fixed_rate is None else f"; worth {whole_money(result.npv)} at the level given"
    table = {
        "Leg": [f"{leg.swap.side[:3].capitalize()} {_name(leg)}" for leg in legs],
        "Notional": [whole_money(_size(leg)) for leg in legs],
        "Par": [pct(leg.value.par_rate).rstrip("%") for leg in legs],
    }
    weighting = "The legs have equal DV01s" if len(legs) == 2 else "Each wing has half the belly's DV01"
    whose_size = f"The size given is the {'long leg' if len(legs) == 2 else 'belly'}'s."
    buckets = result.bucket_dv01
    panel, times = risk_panel(buckets, found.quoted, sum(buckets.values()))
    risk = f"{whole_money(abs(lead.value.dv01))} on the {_name(lead)}"
    rates = " · ".join(f"{_name(leg)} {pct(leg.value.par_rate)}" for leg in legs)
    reply = Reply(
        title=title,
        headline=f"{words.sentence_case(sizes)}, at {bp(result.level)} bp{worth}",
        reading=f"{weighting}: {risk}. {words.curve_line(found)}",
        brief=Brief(curve_print(found), (f"{rates} · DV01 {risk}",)),
        leads={"dv01": f"DV01 {risk}, and {whole_money(result.dv01)} net: {sizes}"},
        follow_ups=() if result.carry else ("carry?",),
        tables=(table_of(table),),
        notes=(*found.notes, whose_size) if question.notional else found.notes,
        values={"legs": rows, "spread_bp": in_bp(result.level), "npv": result.npv, "dv01": result.dv01},
        rows=rows,
        working=list(map(_sizing_step, legs)),
        export=rows,
        chart=Chart(
            title, "DV01 by quote", f"{title}: its DV01 by quoted tenor.", (panel,), tenor_axis(times), height=560
        ),
    )
    return with_carry(with_changes(reply, result.changes, None, is_ladder=bool(question.shocks)), result.carry)
