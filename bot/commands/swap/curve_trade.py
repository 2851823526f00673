"""The reply to a spread or a fly of swaps."""

from collections import Counter
from collections.abc import Sequence

from bot.commands.swap.reply import risk_panel
from bot.replies import words
from bot.replies.answer import Record, Reply
from bot.replies.chart import Chart
from bot.replies.figures import bp, in_bp, in_pct, money, pct, short_money, whole_money
from bot.replies.found import FoundCurve
from bot.replies.series import tenor_axis
from bot.replies.tables import table_of
from engine import Tenor
from engine.swaps import TradeLeg


def _name(leg: TradeLeg) -> str:
    start = leg.swap.start
    return f"{start}{leg.swap.maturity}" if isinstance(start, Tenor) and start.years else str(leg.swap.maturity)


def curve_trade_reply(legs: Sequence[TradeLeg], found: FoundCurve) -> Reply:
    curve, lead, names = found.quoted, legs[1], list(map(_name, legs))
    level = (len(legs) - 1) * lead.value.par_rate - sum(leg.value.par_rate for leg in legs if leg is not lead)
    sizes, npv = [float(leg.value.schedule.fixed.notional[0]) for leg in legs], sum(leg.value.npv for leg in legs)
    kind = (
        {"pay": "steepener", "receive": "flattener"}[lead.swap.side]
        if len(legs) == 2
        else f"fly, {lead.swap.side} the belly"
    )
    start = (
        ""
        if lead.value.schedule.start == legs[0].value.schedule.start and not lead.swap.start
        else f" from {legs[0].value.schedule.start}"
    )
    title, buckets = f"{'/'.join(names)} {kind}{start}", Counter[str]()
    for leg in legs:
        buckets.update(leg.value.bucket_dv01)
    rows = [
        Record(side=leg.swap.side, tenor=name, notional=size, par_pct=in_pct(leg.value.par_rate), dv01=leg.value.dv01)
        for leg, name, size in zip(legs, names, sizes, strict=True)
    ]
    told = ", ".join(
        f"{leg.swap.side} {short_money(size)} {name}" for leg, name, size in zip(legs, names, sizes, strict=True)
    )
    worth = "" if lead.swap.fixed_rate is None else f"; worth {whole_money(npv)} at the level given"
    table = {
        "Leg": [f"{leg.swap.side[:3].capitalize()} {name}" for leg, name in zip(legs, names, strict=True)],
        "Notional": list(map(whole_money, sizes)),
        "Par": [pct(leg.value.par_rate).rstrip("%") for leg in legs],
    }
    risk = abs(lead.value.dv01)
    share = "The legs have equal DV01s" if len(legs) == 2 else "Each wing has half the belly's DV01"
    panel, times = risk_panel(buckets, curve, sum(buckets.values()))
    return Reply(
        title=title,
        headline=f"{words.sentence_case(told)}, at {bp(level)} bp{worth}",
        reading=f"{share}: {whole_money(risk)} on the {names[1]}. {words.curve_line(found)}",
        tables=(table_of(table),),
        values={"legs": rows, "spread_bp": in_bp(level), "npv": npv, "dv01": sum(leg.value.dv01 for leg in legs)},
        rows=rows,
        working=[
            f"{name}: DV01 {money(abs(leg.value.dv01))} / {money(abs(leg.value.dv01) / size * 1e6)} a million = "
            f"{money(size)}"
            for leg, name, size in zip(legs, names, sizes, strict=True)
        ],
        export=rows,
        chart=Chart(
            title, "DV01 by quote", f"{title}: its DV01 by quoted tenor.", (panel,), tenor_axis(times), height=560
        ),
    )
