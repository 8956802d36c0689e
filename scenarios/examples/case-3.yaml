# Tsang and Ho (2008), case 3: case 2 with capacity worth twice as much to the provider.
extends: case-2
name: Tsang and Ho, case 3
provider: {capacity_weight: 10000}
