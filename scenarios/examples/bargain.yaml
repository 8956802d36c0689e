# A passenger agency bargains with its host freight railroad over five schedules, unsure of the railroad's cost.
# The model and the discount factors are those of Talebian, Zou and Peivandi. The schedules are made up.
kind: bargaining
name: Five schedules on a freight line
discount: {passenger: 0.9, freight: 0.8}  # what a gain is still worth after one more round of talks
opens: freight                            # who makes the first payment offer
belief: 0.2                               # the chance that `cost`, not `low_cost`, is true; null if `cost` is known
schedules:                                # or the name of a CSV file with these columns
- {name: early, utility: 100, cost: 60, low_cost: 48}
- {name: peak, utility: 130, cost: 95, low_cost: 76}
- {name: midday, utility: 70, cost: 38, low_cost: 34}
- {name: express, utility: 140, cost: 150, low_cost: 125}
- {name: night, utility: 20, cost: 30, low_cost: 26}
