# yaml-language-server: $schema=scenario.schema.json
version: 1
description: Wendlemouth, an invented town with trains, trams and buses. Its demand and today's timetable are invented too.

# There is no period: the lines repeat together after 120 minutes.
stations: stations.csv
symmetry: {axis: 0, every: 60}  # about the full hour, even or odd

defaults: {mode: bus, turnaround: 3}

lines:
  # The railway. Both its lines use the two platforms of Wendlemouth.
  Express:
    mode: rail
    colour: 1d3f8f
    every: 120
    turnaround: 10
    stops:
      Thornbury:
      Wendlemouth: {run: 14, dwell: 2, platform: 1, platform_back: 2}
      Skerry Point: 12
  Coast:
    mode: rail
    colour: 4a90c8
    every: 60
    turnaround: 6
    symmetry: 59  # an axis of its own
    stops:
      Thornbury:
      Paper Mill: {run: 11, dwell: 1}
      Wendlemouth: {run: 6, dwell: 1-3, platform: 1, platform_back: 2}
      Quay: 5

  # One tram route with two branches, and a short turn at uneven gaps.
  1 Hospital:
    route: 1
    mode: tram
    colour: c8372d
    every: 30
    stops: {Quay: , Market: {run: 5, dwell: 0-2}, Station Square: 3, Elm Cross: 4, Hospital: 6}
  1 College:
    route: 1
    mode: tram
    colour: c8372d
    every: 30
    stops: {Quay: , Market: {run: 5, dwell: 0-2}, Station Square: 3, Elm Cross: 4, College: 7}
  1 short:
    route: 1
    mode: tram
    colour: c8372d
    every: [20, 40]
    symmetry: false
    stops: {Market: , Station Square: 3, Elm Cross: 4}

  # A ring, run both ways. Passengers stay on board where it closes.
  Ring:
    colour: e39b12
    every: 30
    symmetry: false
    stops:
      - Market: {dwell: 1-6}
      - Lido: 5
      - Tannery: 5
      - Elm Cross: {run: 6, dwell: 0-2}
      - Abbey: 5
      - Market: 5

  # Out to Tannery, round a loop, and through Tannery again.
  Heath:
    colour: 3c8d40
    every: 60
    one_way: true
    stops: [Station Square, Tannery: 7, Heath Top: 5, Warren: 4, Tannery: 5, Station Square: 7]

  # Back another way. In town it only picks up on the way out, and only sets down on the way back.
  Valley:
    colour: 7b4b9e
    every: 60
    symmetry: false
    stops: {Station Square: , Abbey: {run: 4, alight: false}, Paper Mill: 9, Fell Foot: 11}
    stops_back: {Fell Foot: , College: 15, Abbey: {run: 8, board: false}, Station Square: 4}

platforms: {clear: 2}
headways:
  tramway: {track: [Market, Station Square, Elm Cross], lines: [1 Hospital, 1 College, 1 short], time: 2}

changes:
  time: 2
  stations: {Wendlemouth: 3}

# Passengers choose their routes. They walk between Wendlemouth and Station Square, which lie close together.
demand:
  table: demand.csv
  walks:
    - {from: Lido, to: Quay, time: 8}

vehicles: {price: 400, max: 11}

today:
  timetable: today.csv
  hold: [Express]
  move: {price: 1}
