"""What every command stands on: its declaration, its request, and the curves it refers to."""
