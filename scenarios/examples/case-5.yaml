# Tsang and Ho (2008), case 5: case 1 under a flat base load.
extends: case-1
name: Tsang and Ho, case 5
provider:
  base_load: {'00:00': 30}  # fitted
