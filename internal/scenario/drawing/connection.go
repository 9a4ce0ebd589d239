package drawing

import (
	"heur/internal/cyclic"
	"heur/internal/scenario/exchange"
)

// keepConnections keeps each drawn connection, in both directions, at no longer a wait than today.
func (m *importer) keepConnections() {
	kept := map[[2]event]bool{}
	for _, c := range m.Connections {
		for i := range c {
			from, arrives := m.arriving[c[i]]
			to, leaves := m.leaving[c[1-i]]
			sameTrain := from.leg == to.leg && from.index+1 == to.index
			if arrives && leaves && !sameTrain && !kept[[2]event{from, to}] {
				kept[[2]event{from, to}] = true
				m.keepConnection(from, to)
			}
		}
	}
}

func (m *importer) keepConnection(from, to event) {
	names := from.direction() + ", then " + to.direction()
	if from.passes() || to.passes() {
		m.breaks(passedChange, names, from.station(), "a stop", "no stop")
		return
	}
	least, cycle := m.changeTime(from.end().Node), cyclic.GCD(from.every, to.every)
	time := span{least, least + cyclic.Mod(to.time()-from.time()-least, cycle)}
	drawn := cyclic.Mod(to.time()-from.time(), wholeHours(cycle))
	if drawn < least {
		m.breaks(shortChange, names, from.station(), say(least), say(drawn))
		time = span{drawn, least}
	}
	several := from.place() != from.station() || to.place() != to.station()
	m.connections.add(from.station(), "at", exchange.Quote(from.place()), "to_station", exchange.When(several, exchange.Quote(to.place())),
		"from", exchange.Quote(from.direction()), "to", exchange.Quote(to.direction()), "time", time.asRange())
}
