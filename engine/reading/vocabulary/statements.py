"""The labels on a bank's valuation statement, and who may be said to pay. Phrases are parted by commas."""

LABELS = {
    "notional": "notional, notional amount, current notional, outstanding notional, nominal, nominal amount, "
    "principal, amount, size, nominalbetrag, notionnel",
    "rate": "fixed rate, rate, fixed, coupon, strike, swap rate, festsatz, festzins, taux fixe",
    "start": "effective, effective date, start, start date, commencement date, from, beginn, date d'effet",
    "maturity": "maturity, maturity date, matures, maturing, termination, termination date, end, end date, expiry, "
    "until, to, ende, fälligkeit, échéance",
    "mark": "mark, marked, marked at, mtm, mtm value, mark to market, mark-to-market, market value, mid-market mark, "
    "mid market value, fair value, value, valuation, npv, pv, present value, clean value, dirty value, marktwert, "
    "barwert",
    "risk": "dv01, pv01, bpv",
    "spread": "spread, margin, floating spread, loan margin",
    "fixing": "fixing, last fixing, current fixing, current floating rate, floating rate, last reset, reset rate",
    "as_of": "valuation date, as of, as at, statement date, close of business, cob, stichtag",
    "other": "trade date, deal date, traded, trade id, deal id, id, ref, reference, trade ref, trade no, deal no, "
    "trade, deal, account, original notional, accrued, accrued interest, next payment, next payment date, "
    "next reset, next reset date",
}
PAYING = "pay, pays, paying, payer, paid, zahlt"
RECEIVING = "rec, recs, rcv, recv, receive, receives, receiving, receiver, received, erhält"
OURSELVES = "we, i, you, client, customer, borrower, company, us"
FLOATING = "floating, float, flt, variable, sofr, term sofr, sonia, estr, €str, euribor, tona, saron, libor, 1m, 3m, 6m"
# Words that make it something other than a plain swap, with what it is then.
NOT_SWAPS = {
    "a cap or a floor": "cap, caps, floor, floors, collar, floored, capped",
    "a swaption": "swaption, swaptions, straddle, callable, cancellable, cancelable, bermudan",
    "a cross-currency swap": "xccy, ccs, ccirs, cross currency, cross-currency",
}
# Whose favour a mark is in, where words say so in place of a sign.
AGAINST_US = (
    "in bank's favour, in bank's favor, in the bank's favour, in the bank's favor, in favour of the bank, "
    "in favor of the bank, in favour of bank, in favor of bank, against us, against you, we owe, you owe, client owes, "
    "owed by you, owed by client, due to bank, due to the bank, payable by you, payable by client, liability, dr"
)
FOR_US = "in our favour, in our favor, in your favour, in your favor, to us, for us, asset"
