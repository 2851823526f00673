"""Bounds on input, so that no request is slow or overflows."""

MAX_TEXT = 6_000
MAX_POINTS = 2_000
MAX_FLOWS = 100_000
MAX_YEARS = 200
MAX_RATE = 10.0
MAX_AMOUNT = 1e18
MAX_MARKS = 200
MAX_COUPONS = 500_000
MAX_FILE_BYTES = 20 << 20
MAX_UNPACKED_BYTES = 200 << 20
MAX_PAGES = 200
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELLS = 2_500_000
# exp() of this, times the largest amount, still fits in a double.
MAX_LOG_FACTOR = 600.0
# Times closer than this (a thirtieth of a second) are the same time.
SAME_TIME = 1e-9
# Rates closer than this (a ten-millionth of a basis point) are the same rate. Curves are solved no more finely.
SAME_RATE = 1e-11
