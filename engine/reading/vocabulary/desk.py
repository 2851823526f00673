"""Words of a desk's questions and runs. Phrases are parted by commas; case is ignored."""


def _phrases(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


# Words that change nothing about a question or a mark, and are nobody's name.
PLAIN_WORDS = _phrases(
    "what, whats, what's, where, wheres, where's, how, hows, how's, much, which, was, be, would, should, do, does, "
    "can, could, will, have, has, had, got, get, give, show, tell, see, seeing, need, want, know, find, read, check, "
    "i, i'm, me, my, our, you, your, it, its, it's, this, that, these, those, here, there, some, any, all, also, just, "
    "about, around, approx, roughly, please, pls, plz, ok, so, or, but, as, if, off, up, not, only, right, currently, "
    "curve, curves, point, points, fly, flies, butterfly, butterflies, slope, box, switch, outright, outrights, "
    "implied, fair, market, markets, trading, trade, traded, pricing, mark, marks, run, runs, indic, indics, "
    "indication, indications, indicative, firm, subject, good, morning, afternoon, evening, am, pm, update, updated, "
    "fyi, fwiw, re, fw, sent, below, attached, following, new, ny, ldn, london, est, edt, gmt, bst, cet, cest, utc, "
    "monday, tuesday, wednesday, thursday, friday, mon, tue, wed, thu, fri, leg, float, floating, cleared, lch, cme, "
    "vanilla, bullet, screen, showing, shows, quoting, quoted, quotes, says, came, back, maturing, ending, until, "
    "start, end, imm, str, mpc, fomc, ecb, done"
)
# The name after one of these is a reader's or a writer's, and not a dealer's.
GREETINGS = _phrases("hi, hello, hey, dear, morning, thanks, thx, cheers, regards, best, rgds, tks, ty, thank")
# Between a tenor and a number, these make the number something other than a level of the curve.
NOT_LEVELS = _phrases(
    "was, up, down, wider, tighter, higher, lower, cheaper, richer, steeper, flatter, chg, change, move, moved, "
    "cap, floor, basis, dv01, pv01, duration, carry, roll, rolldown, dirty"
)
NOT_GIVEN = _phrases("carry, roll, rolldown, roll-down, dv01, pv01, convexity")
# Signs of other products that are no words of a table's heading: patterns, by what the figures then are.
PRODUCT_SIGNS = {
    "spreads": r"cdx|itraxx|xover|cme ?[/-] ?lch|lch ?[/-] ?(?:cme|eurex|jscc)|[136]s[136]s|ois ?/ ?(?:bor|libor)",
    "volatilities": r"atmf?|otm|strike|[0-9]+c",
}
# What a margin is quoted over: `S+3`, `MS+40`.
BENCHMARKS = _phrases("s, e, l, t, g, b, z, i, ms, ct, ff, ois, swaps, gilts, bunds")

# Whose mark it is. Any other capitalised word may be a name too; these are known in lower case and in several words.
PARTIES = _phrases(
    "ours, our, we, theirs, their, they, them, mine, dealer, bank, broker, cpty, counterparty, client, internal, "
    "external, house, model, desk, vendor, bbg, bloomberg, refinitiv, tradeweb, icap, tullett, bgc, tradition, "
    "jpm, jpmorgan, jp morgan, j.p. morgan, gs, goldman, goldman sachs, ms, morgan stanley, citi, bofa, baml, "
    "bank of america, merrill lynch, wells, wells fargo, barc, barclays, hsbc, natwest, lloyds, standard chartered, "
    "db, deutsche, commerzbank, bnp, bnpp, bnp paribas, socgen, soc gen, societe generale, société générale, cacib, "
    "credit agricole, crédit agricole, natixis, ubs, credit suisse, ing, rabo, rabobank, abn, abn amro, santander, "
    "bbva, unicredit, intesa, intesa sanpaolo, nordea, danske, seb, rbc, td, bmo, scotia, nomura, mizuho, mufg, smbc"
)
# A letter or number after one of these is part of the name: `Bank A`, `Dealer 2`.
NUMBERED_PARTIES = _phrases("bank, dealer, broker, cpty, counterparty, desk, source, provider, lender")
COMPANY_WORDS = _phrases("bank, capital, securities, markets, partners, group, financial, global, international, plc")

MEASURE_WORDS = {
    "par": "par", "spot": "spot", "zero": "spot", "zc": "spot", "zero coupon": "spot", "zero-coupon": "spot",
    "df": "df", "discount": "df", "factor": "df", "discount factor": "df",
}  # fmt: skip
FREQUENCY_WORDS = {
    "annual": "annual, annually, ann, a/a, a/q, a/s",
    "semiannual": "semi, semiannual, semi-annual, semi annual, semiannually, semi-annually, s/a, s.a., s/s, s/q, "
    "half-yearly",
    "quarterly": "quarterly, qtrly, qtly, q/q",
    "monthly": "monthly, m/m",
    "continuous": "continuous, continuously, cont",
    "simple": "simple",
}
DAY_COUNT_WORDS = {
    "act/360": "act/360, actual/360, a/360, act360, money basis, money market basis",
    "act/365": "act/365, act/365f, actual/365, a/365, a/365f, act365",
    "act/act": "act/act, actual/actual",
    "30/360": "30/360, bond basis",
    "30e/360": "30e/360",
}
# A frequency and a day count in one.
FIXED_LEGS = {
    "semi bond": ("semiannual", "30/360"),
    "s/b": ("semiannual", "30/360"),
    "a/b": ("annual", "30/360"),
    "a/m": ("annual", "act/360"),
    "q/m": ("quarterly", "act/360"),
    "annual bond": ("annual", "30/360"),
    "annual money": ("annual", "act/360"),
    "semi money": ("semiannual", "act/360"),
    "quarterly money": ("quarterly", "act/360"),
    "monthly money": ("monthly", "act/360"),
}
