"""What an export says of its curve, so that /import reads it back as the same one."""

from bot.replies.figures import in_bp, in_pct
from engine.quotes import Published, QuotedCurve


def conventions_of(curve: QuotedCurve) -> dict[str, str | float]:
    spec, kept = curve.spec, curve.parameters or Published()
    said: dict[str, str | float | None] = {
        "type": str(curve.type),
        "comp": str(curve.comp),
        "interp": str(spec.interp),
        "market": spec.market,
        "curve_date": str(spec.date or ""),
        "va_bp": in_bp(spec.va),
        "nature": spec.nature,
        "llp": kept.llp,
        "convergence": kept.convergence,
        "ufr_pct": kept.ufr and in_pct(kept.ufr),
        "published_alpha": kept.alpha,
    }
    return {name: value for name, value in said.items() if value}
