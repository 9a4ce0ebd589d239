# An invented intercity network, in the manner of the Dutch study by Kroon et al.
version: 1
description: An invented intercity network with flexible connections, single track and symmetry.
period: 60
symmetry: true
stations: [Noordhaven, Zandvliet, Amstelburg, Veldhoek, Middelrade, Eikendam, Roerbeek, Zuidmark,
  Duinstad, Leiwerd, Maasbrug, Bredevoorde, Peelhorst, Oostgrens, Heidelo, Bosrand, Veenkerk, Wadzijl]

defaults:
  trains: 2
  tolerance: 1
  dwell: 1-3
  turnaround: 8-26

lines:
  IC 1:
    passengers: 900
    stops:
      Noordhaven:
      Zandvliet: 22-24
      Amstelburg: {run: 12-13, dwell: 2-5}
      Middelrade: {run: 26-28, dwell: 2-5}
      Eikendam: {run: 46-49, dwell: 2-5}
      Roerbeek: 29-31
      Zuidmark: 30-33
  IC 2:
    passengers: 700
    stops:
      Duinstad:
      Maasbrug: {run: 23-25, dwell: 2-4}
      Bredevoorde: 31-33
      Eikendam: {run: 35-38, dwell: 2-5}
      Peelhorst: 19-21
      Oostgrens: 21-23
  IC 3:
    passengers: 800
    stops:
      Amstelburg:
      Veldhoek: 14-15
      Leiwerd: 17-19
      Duinstad: 12-14
  IC 4:
    passengers: 500
    stops:
      Maasbrug:
      Middelrade: {run: 37-40, dwell: 2-5}
      Heidelo: 34-37
  Sprinter:
    trains: 4
    tolerance: 0
    turnaround: 5
    passengers: 400
    stops:
      Zandvliet:
      Amstelburg: 15-16
      Veldhoek: 17-18
  Regional:
    trains: 1
    turnaround: 6
    passengers: 120
    stops:
      Heidelo:
      Bosrand: {run: 16-18, dwell: 1-4}
      Veenkerk: {run: 11-13, dwell: 1-4}
      Wadzijl: 19-21

headways:
  capital: {track: [Zandvliet, Amstelburg, Veldhoek], time: 3}

single_tracks:
  fen line: {track: [Heidelo, Bosrand, Veenkerk, Wadzijl], crossing: 1}

# The solver picks the trains that make these.
connections:
  Eikendam south: {at: Eikendam, from: IC 1 from Noordhaven, to: IC 2 to Oostgrens, time: 2-12, passengers: 250}
  Eikendam north: {at: Eikendam, from: IC 2 from Oostgrens, to: IC 1 to Noordhaven, time: 2-12, passengers: 250}
  to the fen: {at: Heidelo, from: IC 4, to: Regional, time: 3-15, passengers: 80}
  from the fen: {at: Heidelo, from: Regional, to: IC 4, time: 3-15, passengers: 80}
  to the coast: {at: Amstelburg, from: IC 1 from Zuidmark, to: IC 3, time: 3-15, passengers: 200, price: 500}
  from the coast: {at: Amstelburg, from: IC 3, to: IC 1 to Zuidmark, time: 3-15, passengers: 200, price: 500}

changes:
  time: 4
  passengers: 40

vehicles:
  price: 4000
