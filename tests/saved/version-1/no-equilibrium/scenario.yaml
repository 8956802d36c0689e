version: 1
kind: delay-game
name: No equilibrium
stations: [P, Q, R, S, V]
junctions:
- name: J1
  headway: 3
  headways:
  - {first: B, second: A, minutes: 3.5}
- name: J2
  headway: 2
  order: [B, C]
trains:
- name: A
  load: 0
  route:
  - {at: P, depart: '00:00', run: 1}
  - {at: J1, run: 5}
  - {at: V, arrive: '00:06'}
- name: B
  load: 0
  route:
  - {at: P, depart: '00:03', run: 1}
  - {at: J1, run: 2}
  - {at: J2, run: 3}
  - {at: R, arrive: '00:09:30'}
- name: C
  load: 0
  route:
  - {at: Q, depart: '00:06', run: 2}
  - {at: J2, run: 4}
  - {at: V, arrive: '00:12', dwell: 1, depart: '00:13', run: 3}
  - {at: S, arrive: '00:16'}
- name: D
  load: 0
  route:
  - {at: R, depart: '00:13', run: 4}
  - {at: S, arrive: '00:17'}
groups:
- {name: X, from: P, to: S, start: '00:03', size: 1}
delays: {A: 3}
seed: 0
min_transfer: 0.5
max_hold: 3
rescue: 60
max_iterations: 20
solver_limit: 2
