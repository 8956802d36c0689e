"""The provider with its exact search, and the operator with its prioritised fuzzy constraints."""
