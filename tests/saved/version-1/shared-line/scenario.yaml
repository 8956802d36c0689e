version: 1
kind: bargaining
name: small-line
discount: {passenger: 0.9, freight: 0.8}
opens: freight
seed: 0
line:
  unit: mile
  sections: [19, 18, 18, 18, 18, 19]
  sidings: [2, 2, 2, 2, 2]
  tracks: [2, 2, 2, 2, 2]
  day: ['05:00', '21:30']
  slot: 5
  passenger: {speed: 120, trains: 1, window: 30, max_delay: 0, stopping_cost: 255.5, maintenance: 3.51}
  demand:
    down:
      travellers: 3000
      profile: {'05:00': 0, '08:00': 3, '11:00': 1, '14:00': 1, '17:30': 3, '21:30': 0}
    up:
      travellers: 3000
      profile: {'05:00': 0, '08:00': 3, '11:00': 1, '14:00': 1, '17:30': 3, '21:30': 0}
    fare: 30
    elasticity: -0.4
    schedule_delay_cost: 52
    en_route_delay_cost: 67
  freight:
    speed: 60
    trains: 2
    slack: 30
    departure_delay_cost: 3424.1
    en_route_delay_cost: 5057.2
    lost_train_cost: 14856
    maintenance: 11.73
  sample: 1
  solver_limit: 50000
