# yaml-language-server: $schema=scenario.schema.json
# A small invented network to start from. Solve it with "heur run" and this folder.
version: 1

# Times are minutes: 3, 2.5, 2:30 and 90s all work. 5-10 is a range.
period: 60
resolution: 1    # the step of all times; 30s plans in half minutes
symmetry: false  # true: the two directions of each line mirror each other

# Optional. With this list, a misspelt station is an error.
stations: [Harbour, Central, Mill Lane, Airport, Lakeside, Hilltop]

# Values for the lines that do not state their own.
defaults:
  dwell: 1-3     # the stopping time
  turnaround: 6  # at least this long at each terminus

# Each line runs in both directions. A stop has the running time from the one before.
lines:
  Red:
    trains: 2        # in each period, evenly spread
    passengers: 300  # on board, in each period and direction
    stops:
      Harbour:
      Central: 11
      Mill Lane: 7
      Airport: 14-16
  Blue:
    passengers: 120
    stops:
      Lakeside:
      Central: {run: 17, dwell: 2-5}
      Mill Lane: 7
      Hilltop: 19

# Changes are generated wherever lines meet. A listed one replaces its generated twin.
changes:
  time: 3  # at least
  passengers: 10
  generate: true
  list:
    - {at: Mill Lane, from: Blue from Lakeside, to: Red to Airport, passengers: 60}

# A vehicle is worth this many minutes of passengers' time in each period.
vehicles:
  price: 1500

# Each requirement has a name of your choice. One with a price may be given up.
headways:
  city:
    track: [Central, Mill Lane]
    time: 3

single_tracks:
  hill:
    track: [Mill Lane, Hilltop]
    crossing: 1

windows:
  on the hour:
    departure: Red to Airport
    at: Harbour
    time: 0
    price: 200
