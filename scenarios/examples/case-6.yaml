# Tsang and Ho (2008), case 6: case 1 under a base load that drops at 08:11.
extends: case-1
name: Tsang and Ho, case 6
provider:
  base_load: {'00:00': 30, '08:11': 20}  # fitted
