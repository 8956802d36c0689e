# Freight consolidation with a discount of 10% for large orders.
extends: consolidation
name: Freight with a volume discount
demand:
  potential: 2.99
  sensitivity: 0.15
  volume: 10
  bulk: {potential: 2.99, sensitivity: 0.21, volume: 20, price_share: 0.9}
