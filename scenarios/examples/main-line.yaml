# A day on an invented main line: local, intercity, high-speed and freight trains, with times from physics.
name: A day on a mixed-traffic main line
corridor:
  stations:
  - {name: Kingsport, km: 0}
  - {name: Millbrook, km: 9, passing: false}    # a halt with no loop: no train overtakes here
  - {name: Ashford Vale, km: 31}
  - {name: Redhill Junction, km: 58}
  - {name: Thornby, km: 74, passing: false}
  - {name: Eastmere, km: 112}
  - {name: Northgate, km: 140}
  speed_limit: 230                              # km/h, where a section has no limit of its own
  sections: [{speed_limit: 100}, {speed_limit: 160}, {}, {}, {}, {speed_limit: 160}]
  headway: 3
  bands: ['0:00', '6:30', '9:30', '16:00', '19:00']   # congestion is measured within each, so the peaks cost more
rolling_stock:
  regional: {type: regional}
  intercity: {type: intercity}
  high-speed: {type: high-speed}
  freight: {type: freight, mass: 1600}          # any figure of a type can be changed
provider: {congestion_rate: 60}

timetable:                                      # `&name` marks a pattern, and `<<: *name` repeats it
- &local {name: L1, start: '5:40', stock: regional, stops: all, dwell: [0, 1, 1, 2, 1, 1, 0]}
- {<<: *local, name: L3, start: '6:40'}
- {<<: *local, name: L5, start: '7:10', to: Redhill Junction, dwell: [0, 1, 1, 0]}
- {<<: *local, name: L7, start: '7:40'}
- {<<: *local, name: L9, start: '8:40'}
- {<<: *local, name: L11, start: '12:40'}
- {<<: *local, name: L13, start: '16:40'}
- {<<: *local, name: L15, start: '17:40'}
- {<<: *local, name: L17, start: '21:40'}
- &local-back {<<: *local, name: L2, start: '6:05', from: Northgate, to: Kingsport}
- {<<: *local-back, name: L4, start: '7:05'}
- {<<: *local-back, name: L6, start: '8:05'}
- {<<: *local-back, name: L8, start: '13:05'}
- {<<: *local-back, name: L10, start: '17:05'}
- {<<: *local-back, name: L12, start: '22:05'}
- &intercity {name: IC1, start: '7:30', stock: intercity, stops: [Redhill Junction]}
- {<<: *intercity, name: IC3, start: '11:30'}
- {<<: *intercity, name: IC5, start: '17:30'}
- &intercity-back {<<: *intercity, name: IC2, start: '7:55', from: Northgate, to: Kingsport}
- {<<: *intercity-back, name: IC4, start: '12:55'}
- {<<: *intercity-back, name: IC6, start: '18:55'}
- {name: HS1, start: '8:30', stock: high-speed, stops: none}
- {name: HS2, start: '16:50', stock: high-speed, stops: none, from: Northgate, to: Kingsport}
- {name: F1, start: '2:15', stock: freight, stops: none}
- {name: F2, start: '23:20', stock: freight, stops: none, from: Northgate, to: Kingsport}

requests:
- name: Morning Arrow                           # an open-access express in the peak
  operator: Arrow
  stock: high-speed
  stops: none
  start: {best: '8:00', tolerance: 30}
  charge: {best: 600, max: 1000}
- name: Noon Arrow                              # the same train when the line is quiet
  operator: Arrow
  stock: high-speed
  stops: none
  start: '12:00'
  charge: {best: 600, max: 1000}
- name: Evening Intercity
  operator: Crown Rail
  from: Northgate
  to: Kingsport
  stock: {intercity: 1, high-speed: 0.6}        # would rather have the first, but takes either
  stops: [Eastmere, Redhill Junction]
  start: {best: '17:20', tolerance: 20}
  charge: {best: 600, max: 1000}
- name: School Train
  operator: Vale Trains
  to: Redhill Junction
  stock: regional
  stops: all
  start: '7:38'
  charge: {best: 300, max: 500}
- name: Containers
  operator: Portlink
  stock: freight
  stops: [Redhill Junction]
  dwell: {max: [0, 0, 0, 30, 0, 0, 0]}          # may wait in the loop for a faster train
  start: {best: '11:00', tolerance: 45}
  charge: {best: 750, max: 1100}
- name: Night Steel
  operator: Portlink
  from: Northgate
  to: Kingsport
  stock: freight
  stops: none
  start: {best: '23:20', tolerance: 60}
  charge: {best: 750, max: 1100}
