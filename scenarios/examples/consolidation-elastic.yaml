# Freight consolidation when demand has a constant elasticity, under a price cap.
extends: consolidation
name: Freight with multiplicative demand
demand: {model: multiplicative, potential: 60, sensitivity: 1.5}  # orders an hour = potential / price ^ sensitivity
price_cap: 50
