# After section 3.1 of Kroon et al., "Flexible Connections in PESP Models for
# Cyclic Passenger Railway Timetabling".
version: 1
description: Each of the two trains keeps to a circulation of its own, which takes 4 vehicles.
period: 60
lines:
  AB:
    trains: 2
    turnaround: 10-25
    flexible: false
    stops:
      A:
      B: 35-40
vehicles:
  price: 100
