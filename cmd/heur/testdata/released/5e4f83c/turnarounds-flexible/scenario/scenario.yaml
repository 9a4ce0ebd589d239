# After section 3.1 of Kroon et al., "Flexible Connections in PESP Models for
# Cyclic Passenger Railway Timetabling".
version: 1
description: A vehicle takes whichever departure suits, and 3 vehicles are enough.
period: 60
lines:
  AB:
    trains: 2
    turnaround: 10-25
    flexible: true
    stops:
      A:
      B: 35-40
vehicles:
  price: 100
