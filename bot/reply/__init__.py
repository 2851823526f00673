"""What a command answers, as plain data. Chart workers import `chart` alone, so this file imports nothing."""
