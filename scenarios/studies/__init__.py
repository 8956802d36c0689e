"""Reading the scenarios of the companion models, one module a `kind`."""
