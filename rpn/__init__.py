"""The HP-25, HP-29C and HP-67 programmable calculators."""
