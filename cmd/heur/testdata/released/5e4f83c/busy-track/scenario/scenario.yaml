# An invented trunk on which frequent lines meet in many pairs of trains, and an express skips a station.
version: 1
period: 60
lines:
  Metro: {trains: 4, stops: {Ford: , Copse: 4-9, Abbey: 5, Ridge: 2}}
  Tram: {trains: 2, stops: {Ford: , Copse: 5, Abbey: 5, Ridge: 2}}
  Sprint: {one_way: true, stops: {Ford: , Abbey: 10}}
headways:
  trunk: {track: [Ford, Copse, Abbey], time: 1}
  comfort: {track: [Abbey, Ridge], time: 8, price: 3}
single_tracks:
  bridge: {track: [Abbey, Ridge]}
balances:
  even: {track: [Ford, Copse], tolerance: 5}
windows:
  metro: {departure: Metro, at: Ford, time: 0}
  tram: {departure: Tram, at: Ford, time: 7}
  sprint: {departure: Sprint, at: Ford, time: 26}
changes: {time: 2, passengers: 4}
