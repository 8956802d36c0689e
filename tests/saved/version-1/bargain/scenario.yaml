version: 1
kind: bargaining
name: Five schedules on a freight line
discount: {passenger: 0.9, freight: 0.8}
opens: freight
belief: 0.2
seed: 0
schedules:
- {name: early, utility: 100, cost: 60, low_cost: 48}
- {name: peak, utility: 130, cost: 95, low_cost: 76}
- {name: midday, utility: 70, cost: 38, low_cost: 34}
- {name: express, utility: 140, cost: 150, low_cost: 125}
- {name: night, utility: 20, cost: 30, low_cost: 26}
