"""/pv: the present value of cash flows, and its risk."""
