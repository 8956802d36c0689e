version: 1
kind: market
name: A morning on a short line
corridor:
  stations: [Aston, Brook, Castle, Dale]
  sections:
  - {km: 20, delay: 1}
  - {km: 60, delay: 1}
  - {km: 16, delay: 1}
  tracks: 2
  headway: 3
  window: 1440
  reserve: 0
rolling_stock:
  standard:
    vehicles: 8
    usage_rate: 0.06
    traction:
    - kwh: {10: 400}
      peak_mw: 5
      cruise_mw: 2.4
      accelerate: 2
      brake: 1
    - kwh: {30: 1200}
      peak_mw: 5
      cruise_mw: 2.4
      accelerate: 2
      brake: 1
    - kwh: {8: 320}
      peak_mw: 5
      cruise_mw: 2.4
      accelerate: 2
      brake: 1
flex:
  fixed: {minutes: 0, factor: 1}
provider:
  capacity_weight: 5000
  energy_rate: 0.05
  peak_rate: 10
  congestion_rate: 250
  work_limit: 2000000000
timetable:
- name: Commuter
  from: Aston
  to: Dale
  start: '07:50'
  dwell: [0, 2, 2, 0]
  run: [10, 30, 8]
requests:
- name: Express
  from: Aston
  to: Dale
  start: {best: '07:52', min: '07:42', max: '08:02', priority: 1}
  dwell:
    best: [0, 2, 2, 0]
    min: [0, 2, 2, 0]
    max: [5, 7, 7, 5]
    priority: 1
  run:
    best: [10, 30, 8]
    min: [10, 30, 8]
    max: [12, 33, 10]
    priority: 1
  charge: {best: 900, max: 1200, step: 15, priority: 1}
  threshold: 0
  shape: linear
- name: Regional
  from: Aston
  to: Castle
  start: {best: '07:55', min: '07:40', max: '08:10', priority: 1}
  dwell:
    best: [0, 2, 0]
    min: [0, 2, 0]
    max: [5, 7, 5]
    priority: 1
  run:
    best: [10, 30]
    min: [10, 30]
    max: [12, 33]
    priority: 1
  charge: {best: 800, max: 800, step: 1, priority: 1}
  threshold: 0
  shape: linear
- name: Freight
  from: Aston
  to: Dale
  start: {best: '07:48', min: '07:38', max: '07:58', priority: 1}
  dwell:
    best: [0, 2, 2, 0]
    min: [0, 2, 2, 0]
    max: [5, 7, 7, 5]
    priority: 1
  run:
    best: [14, 42, 11]
    min: [12, 37, 9]
    max: [16, 47, 13]
    priority: 1
  charge: {best: 850, max: 1100, step: 13, priority: 1}
  threshold: 0
  shape: linear
market: {order: listed, seed: 0, mechanism: bsbp, message_time: 0, reply_time: 0, solver_limit: 20}
