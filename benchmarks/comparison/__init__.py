"""Runs macroion and its peers in turn, checks that they agree, and prints the ratios."""
