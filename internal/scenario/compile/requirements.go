package compile

// addRequirements adds what holds between trains, once lines, vehicles and changes are there.
func (b *builder) addRequirements() {
	s := b.scenario
	today := b.readToday()
	b.compareWithToday(today)

	each(s.Headways, b.keepHeadway)
	each(s.SingleTracks, b.shareTrack)
	each(s.Balances, b.balance)
	each(s.Bundles, b.bundle)
	each(s.Windows, b.fixWindow)
	each(s.Hubs, b.meetAtHub)
	each(s.Intervals, b.keepInterval)
	b.added(func() {
		b.keepPlatforms()
		b.stayNearToday(today)
	})
	b.addDemand()
}
