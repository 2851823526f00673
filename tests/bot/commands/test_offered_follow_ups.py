"""Every follow-up that a reply offers is answered, and changes the answer."""

import pytest

SOFR = "/curve 1m=3.66 1y=3.47 2y=3.39 5y=3.55 10y=3.87 30y=4.12 market:sofr name:usd"


@pytest.fixture
def feeds(mirror):
    return mirror.url


@pytest.mark.parametrize(
    "line",
    [
        "/curve 2 2.2 2.4",
        "/curve 6m=2 1y=2.1 5y=3 interp:linear",
        "/rate 10y",
        "/rate 1y",
        "/rate 30y spot",
        "/rate 2s5s10s",
        "/rate 1y1y, 5y5y",
        "/rate 5y curve:1y=2 5y=3 10y=3.2",
        "/rate 10y curve:ust",
        "/rate 10y df curve:ecb",
        "/rate 10y curve:jgb@2026-03-02",
        "/rate 10y curve:ust +25bp",
        "/rate 10y curve:eiopa",
        "/swap pay 100mm 10y at 3.85",
        "/swap rec 10mm 1y",
        "/swap rec 50k dv01 5y5y",
        "/swap pay 3.8 5y notional:10mm 8mm 6mm 4mm 2mm",
        "/swap pay 3.8 25mm 5y mark:100,000",
        "/swap pay 3.8 25mm 5y against:+25bp",
        "/swap rec 3.2% 50mm 2024-06-28 to 2034-06-28",
        "/swap 2s10s steepener 50k dv01",
        "/swap pay 2s5s10s 100mm",
        "/bond T 4 1/4 11/15/34 99-16",
        "/bond T 4 1/4 11/15/34 curve:ust",
        "/bond T 4 1/4 11/15/34 99-16 curve:usd",
        "/pv 100 100 1100",
        "/pv 100 100 1100 curve:eiopa",
        "/solvency bel 100 100 1100 curve:eiopa@2026-04-30",
        "/solvency provisions 900 800 650 400 scr:200 curve:eiopa",
    ],
)
def test_an_offered_follow_up_is_answered(line, ask):
    ask(SOFR)
    for follow_up in ask(line).follow_ups:
        ask(SOFR)
        earlier = ask(line)
        reply = ask(f"/ask {follow_up}")
        assert reply.command == earlier.command and not reply.unread, follow_up
        assert (reply.title, reply.headline) != (earlier.title, earlier.headline), follow_up
