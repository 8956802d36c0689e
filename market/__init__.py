"""The market: a Mesa model whose agents exchange messages on a SimPy clock."""
