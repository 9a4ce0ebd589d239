# An invented corridor whose express skips a station, and whose vehicles run on as a branch.
version: 1
period: 60
lines:
  Slow: {trains: 2, dwell: 1-2, stops: {Ford: , Copse: 6, Abbey: 7, Ridge: 9}}
  Fast: {dwell: 1-2, stops: {Ford: , Abbey: 13, Ridge: 9}}
  Spur: {stops: {Ridge: , Pit: 11}}
turnarounds:
  through: {at: Ridge, from: [Fast, Spur], to: [Spur, Fast], flexible: false, time: 6-12}
headways:
  main: {track: [Ford, Copse, Abbey, Ridge], time: 2}
windows:
  slow: {departure: Slow, at: Ford, time: 0}
  fast out: {departure: Fast, at: Ford, time: 15}
  slow back: {departure: Slow, at: Ridge, time: 10}
  fast back: {departure: Fast, at: Ridge, time: 53-59}
changes: {time: 3, passengers: 10}
