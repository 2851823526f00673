"""Official curves and fixings: who publishes what, what is kept, and how it is fetched."""
