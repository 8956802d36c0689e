# Tsang and Ho (2008), case 4: case 2 with a higher congestion rate.
extends: case-2
name: Tsang and Ho, case 4
provider: {congestion_rate: 350}
