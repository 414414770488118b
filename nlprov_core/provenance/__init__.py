"""The evidence behind answers: evaluate, factorize, summarize."""
