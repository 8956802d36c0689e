version: 1
kind: coalition
name: Five trains with side payments
headway: 2
side_payments: true
operators: ['1', '2', '3', '4', '5']
trains:
- name: '1'
  travel: 60
  ideal: '08:00'
  window: ['07:30', '08:30']
  declared: 30
  real: {'07:30': 29, '08:00': 30, '08:30': 0}
- name: '2'
  travel: 60
  ideal: '09:58'
  window: ['09:28', '10:28']
  declared: 30
  real: {'09:28': 29, '09:58': 30, '10:28': 0}
- name: '3'
  travel: 103
  ideal: '10:00'
  window: ['09:30', '10:30']
  declared: 30
  real: {'09:30': 29, '10:00': 30, '10:30': 0}
- name: '4'
  travel: 60
  ideal: '10:30'
  window: ['10:00', '11:00']
  declared: 30
  real: {'10:00': 29, '10:30': 30, '11:00': 0}
- name: '5'
  travel: 60
  ideal: '13:00'
  window: ['12:30', '13:30']
  declared: 30
  real: {'12:30': 29, '13:00': 30, '13:30': 0}
