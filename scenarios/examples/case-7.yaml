# Tsang and Ho (2008), case 7: case 1 with an operator that accepts only stock w3.
extends: case-1
name: Tsang and Ho, case 7
requests:
  A1:
    name: A3
    stock: {w1: 0, w2: 0, w3: 1}
