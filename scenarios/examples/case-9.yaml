# Tsang and Ho (2008), case 9: the ten operators in the paper's second order.
extends: ten-operators
name: Tsang and Ho, case 9
market:
  order: [B6, B9, B1, B5, B8, B4, B2, B7, B10, B3]
