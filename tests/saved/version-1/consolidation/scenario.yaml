version: 1
kind: consolidation
name: Freight on a shared corridor
demand: {potential: 5.98, sensitivity: 0.42, volume: 14, model: additive}
costs: {dispatch: 70.4, transport: 3.5, holding: 0.007, passenger_saving: 25}
occupation: {freight: 88, passenger: 65}
fixed_cycle: 24
simulation: {cycles: 30, sizes: exponential}
seed: 0
