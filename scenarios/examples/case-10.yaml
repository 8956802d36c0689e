# Tsang and Ho (2008), case 10: the ten operators in the paper's third order.
extends: ten-operators
name: Tsang and Ho, case 10
market:
  order: [B9, B8, B4, B10, B6, B2, B1, B7, B3, B5]
