"""A passenger agency bargains with its host freight railroad (Talebian, Zou and Peivandi)."""
