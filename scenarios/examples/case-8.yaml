# Tsang and Ho (2008), case 8: the ten operators in the paper's first order.
extends: ten-operators
name: Tsang and Ho, case 8
market:
  order: [B8, B2, B9, B1, B5, B3, B6, B10, B4, B7]
