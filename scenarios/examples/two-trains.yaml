# Two operators bargain over departure times, without side payments, in a region that is not convex.
kind: coalition
name: Two trains without side payments
headway: 2
side_payments: false
trains:
- name: Regional
  travel: 68
  ideal: '8:00'
  window: ['7:50', '8:10']
  declared: 20
  real: {'7:50': 0, '7:52': 12, '8:00': 20, '8:02': 10, '8:10': 0}
- name: Express
  travel: 60
  ideal: '8:02'
  window: ['7:52', '8:12']
  declared: 20
  real: {'7:52': 0, '8:00': 10, '8:02': 30, '8:06': 16, '8:10': 14, '8:12': 0}
