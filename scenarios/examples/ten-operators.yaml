# Tsang and Ho (2008): ten operators compete for the line of case 1, served as listed.
# Start limits, charge limits and priorities are those of the paper's Table VII. Preferred times are estimated from
# its Table XI. The operators' other settings are unpublished, so the deals differ from the paper's timetables.
extends: case-1
name: Tsang and Ho, cases 8 to 10
requests:
- name: B1
  <<: &shared
    stock: {w1: 0, w2: 0.6, w3: 1}
    flex: {f1: 1, f2: 0.9, f3: 0.8, f4: 0.6, f5: 0}
    threshold: 0.1
    shape: quadratic
  start: {best: '07:05', min: '07:00', max: '07:10', priority: 0.2}
  dwell: {best: [5, 5, 3, 3], priority: [1, 1, 0.2, 0.2]}
  run: {best: [8, 70, 8], min: [6, 65, 6], max: [12, 79, 12], priority: [1, 0.2, 0.2]}
  charge: {best: 1650, max: 2300, step: 50, priority: 0.2}
- name: B2
  <<: *shared
  start: {best: '07:05', min: '07:05', max: '07:15', priority: 1}
  dwell: {best: [3, 3, 3, 3], priority: 1}
  run: {best: [6, 65, 6], min: [6, 65, 6], max: [10, 74, 10], priority: 1}
  charge: {best: 1900, max: 2750, step: 50, priority: 0.2}
- name: B3
  <<: *shared
  start: {best: '07:20', min: '07:20', max: '07:30', priority: 0.2}
  dwell: {best: [5, 5, 3, 3], priority: 0.2}
  run: {best: [10, 71, 8], min: [6, 65, 6], max: [14, 80, 12], priority: 0.2}
  charge: {best: 1550, max: 2500, step: 50, priority: 1}
- name: B4
  <<: *shared
  start: {best: '07:30', min: '07:30', max: '07:40', priority: 1}
  dwell: {best: [4, 5, 4, 4], priority: 1}
  run: {best: [11, 76, 11], min: [7, 67, 7], max: [15, 85, 15], priority: 1}
  charge: {best: 1600, max: 2850, step: 50, priority: 0.2}
- name: B5
  <<: *shared
  start: {best: '07:35', min: '07:35', max: '07:50', priority: 1}
  dwell: {best: [5, 5, 3, 3], priority: 1}
  run: {best: [8, 70, 7], min: [6, 65, 6], max: [12, 79, 11], priority: 1}
  charge: {best: 1800, max: 2600, step: 50, priority: 0.2}
- name: B6
  <<: *shared
  start: {best: '07:45', min: '07:45', max: '07:50', priority: 0.2}
  dwell: {best: [4, 5, 3, 2], priority: 0.2}
  run: {best: [9, 68, 9], min: [6, 65, 6], max: [13, 77, 13], priority: 0.2}
  charge: {best: 1500, max: 2300, step: 50, priority: 1}
- name: B7
  <<: *shared
  start: {best: '07:50', min: '07:50', max: '08:00', priority: 0.2}
  dwell: {best: [5, 5, 3, 3], priority: [0.2, 1, 1, 0.2]}
  run: {best: [8, 76, 7], min: [6, 67, 6], max: [12, 85, 11], priority: [0.2, 1, 0.2]}
  charge: {best: 1700, max: 2500, step: 50, priority: 0.2}
- name: B8
  <<: *shared
  start: {best: '08:00', min: '08:00', max: '08:20', priority: 1}
  dwell: {best: [5, 5, 3, 3], priority: 1}
  run: {best: [8, 70, 7], min: [6, 65, 6], max: [12, 79, 11], priority: 1}
  charge: {best: 2000, max: 2550, step: 50, priority: 0.2}
- name: B9
  <<: *shared
  start: {best: '08:10', min: '08:10', max: '08:20', priority: 1}
  dwell: {best: [3, 3, 3, 3], priority: 1}
  run: {best: [6, 65, 6], min: [6, 65, 6], max: [10, 74, 10], priority: 1}
  charge: {best: 1750, max: 3100, step: 50, priority: 0.2}
- name: B10
  <<: *shared
  start: {best: '08:15', min: '08:15', max: '08:30', priority: 0.2}
  dwell: {best: [3, 3, 3, 3], priority: [0.2, 0.2, 1, 1]}
  run: {best: [6, 65, 7], min: [6, 65, 6], max: [10, 74, 11], priority: [0.2, 0.2, 1]}
  charge: {best: 1850, max: 2950, step: 50, priority: 0.2}
