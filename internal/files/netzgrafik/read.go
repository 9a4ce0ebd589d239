package netzgrafik

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"heur/internal/cyclic"
)

// Recognise reports whether a .json file has a key of a drawing near its start.
func Recognise(path string) bool {
	const glance = 1 << 20
	if !strings.EqualFold(filepath.Ext(path), ".json") {
		return false
	}
	start, err := readStart(path, glance)
	start = bytes.ToLower(asUTF8(start))
	return err == nil && slices.ContainsFunc([]string{`"betriebspunktname"`, `"trainrunsections"`, `"trainruns"`, `"trainruncategories"`},
		func(key string) bool { return bytes.Contains(start, []byte(key)) })
}

func readStart(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	return io.ReadAll(io.LimitReader(file, most))
}

// Read reads the drawing at path.
func Read(path string) (*Drawing, error) {
	content, err := readStart(path, maxBytes+1)
	if err != nil {
		return nil, err
	}
	return Parse(path, content)
}

// Parse reads a drawing of any version. An error names the file, the line and the cause.
func Parse(name string, content []byte) (*Drawing, error) {
	if len(content) > maxBytes {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, maxBytes>>20)
	}
	outermost, err := parseJSON(name, content)
	if err != nil {
		return nil, err
	}
	root := outermost.object()
	for _, key := range []string{"nodes", "trainruns", "trainrunSections", "metadata"} {
		if !root.get(key).given() {
			root.failf("the drawing lacks %q", key)
		}
	}
	r := &reader{
		Drawing:    &Drawing{document: root.document},
		categories: newIndex[Category]("category"), frequencies: newIndex[Frequency]("frequency"),
		nodes: newIndex[Node]("node"), trainruns: newIndex[Trainrun]("trainrun"), sections: newIndex[Section]("section"),
		partTime: map[int]bool{}, portsWanted: map[*Node][]portReference{},
	}
	r.readMetadata(root.get("metadata").object())
	for _, step := range []struct {
		key  string
		most int
		read func(object)
	}{
		{"nodes", maxNodes, r.readNode}, {"trainruns", maxTrainruns, r.readTrainrun},
		{"trainrunSections", maxSections, r.readSection}, {"nodes", maxNodes, r.readLinks},
	} {
		for item := range root.get(step.key).items(step.most) {
			step.read(item.object())
		}
	}
	if root.err != nil {
		return nil, root.err
	}
	for _, train := range r.Trainruns {
		if !r.hasPorts {
			train.joinSections()
		}
		train.traceRoutes()
		r.Routes = append(r.Routes, train.Routes...)
	}
	return r.Drawing, nil
}

type reader struct {
	*Drawing
	categories  index[Category]
	frequencies index[Frequency]
	nodes       index[Node]
	trainruns   index[Trainrun]
	sections    index[Section]
	partTime    map[int]bool // by time category
	portsWanted map[*Node][]portReference
	hasPorts    bool
}

type portReference struct {
	value
	section int
}

// index finds the things of one kind by their ids.
type index[T any] struct {
	kind string
	byID map[int]*T
}

func newIndex[T any](kind string) index[T] { return index[T]{kind, map[int]*T{}} }

// add returns the id of o, under which it files the thing.
func (x index[T]) add(o object, thing *T) int {
	id := o.get("id").id()
	if x.byID[id] != nil {
		o.get("id").failf("%s %d is there twice", x.kind, id)
	}
	x.byID[id] = thing
	return id
}

// find follows a reference. If that is broken it fails, and returns a blank thing.
func (x index[T]) find(reference value, owner string, ownerID int) *T {
	thing := x.byID[reference.id()]
	if thing == nil {
		reference.failf("%s %d has %s %d, but there is no such %s", owner, ownerID, reference.key, reference.id(), x.kind)
		return new(T)
	}
	return thing
}

// duration reads a time for which a usual one may stand.
func (r *reader) duration(v value, usual int) int {
	if v.blank() {
		assumption := fmt.Sprintf("%s (%d min)", v.key, usual/minute)
		if !slices.Contains(r.Assumed, assumption) {
			r.Assumed = append(r.Assumed, assumption)
		}
	}
	return v.duration(usual)
}

func (r *reader) readMetadata(metadata object) {
	const most = 1000
	for item := range metadata.get("trainrunCategories").items(most) {
		o := item.object()
		r.categories.add(o, &Category{
			Name: o.get("shortName").string(), dwellKey: o.get("fachCategory").string(),
			Turnaround:     r.duration(o.get("minimalTurnaroundTime"), usualTurnaround),
			SectionHeadway: r.duration(o.get("sectionHeadway"), usualHeadway),
			StopHeadway:    r.duration(o.get("nodeHeadwayStop"), usualHeadway),
			NonStopHeadway: r.duration(o.get("nodeHeadwayNonStop"), usualHeadway),
		})
	}
	for item := range metadata.get("trainrunFrequencies").items(most) {
		o := item.object()
		f := &Frequency{Every: o.get("frequency").seconds(), Offset: o.get("offset").duration(0)}
		if f.Every < minute {
			o.get("frequency").want("at least 1 minute")
		}
		f.ID, r.Frequencies = r.frequencies.add(o, f), append(r.Frequencies, f)
	}
	for item := range metadata.get("trainrunTimeCategories").items(most) {
		o := item.object()
		days, hours := slices.Collect(o.get("weekday").items(most)), slices.Collect(o.get("dayTimeInterval").items(most))
		r.partTime[o.get("id").id()] = len(hours) > 0 || o.get("weekday").given() && len(days) < 7
	}
	r.Penalty = metadata.get("analyticsSettings").object().get("originDestinationSettings").object().get("connectionPenalty").duration(usualPenalty)
}

func (r *reader) readNode(o object) {
	n := &Node{
		Name: o.get("betriebspunktName").string(), FullName: o.get("fullName").string(),
		X: o.get("positionX").number(), Y: o.get("positionY").number(),
		Change: r.duration(o.get("connectionTime"), usualChange), dwells: o.get("trainrunCategoryHaltezeiten").object(),
	}
	n.ID, r.Nodes = r.nodes.add(o, n), append(r.Nodes, n)
}

func (r *reader) readTrainrun(o object) {
	direction := o.get("direction").string()
	if !slices.Contains([]string{"", "round_trip", "one_way"}, direction) {
		o.get("direction").want("round_trip or one_way")
	}
	t := &Trainrun{Name: o.get("name").string(), OneWay: direction == "one_way", frequencyID: o.get("frequencyId")}
	t.ID, r.Trainruns = r.trainruns.add(o, t), append(r.Trainruns, t)
	t.Category = r.categories.find(o.get("categoryId"), "trainrun", t.ID)
	t.Frequency = r.frequencies.find(t.frequencyID, "trainrun", t.ID)
	hours := o.get("trainrunTimeCategoryId")
	t.PartTime = hours.given() && r.partTime[hours.id()]
}

func (r *reader) readSection(o object) {
	s := new(Section)
	s.ID = r.sections.add(o, s)
	s.Trainrun = r.trainruns.find(o.get("trainrunId"), "section", s.ID)
	if o.err != nil {
		return
	}
	s.Trainrun.sections = append(s.Trainrun.sections, s)
	r.readEnd(o, s, &s.source, "source")
	r.readEnd(o, s, &s.target, "target")
	s.source.Far, s.target.Far = &s.target, &s.source
	if s.source.Node == s.target.Node {
		o.failf("section %d leads from node %d to itself", s.ID, s.source.Node.ID)
	}
	s.source.Travel = readTime(o.get("travelTime"), nil)
	s.target.Travel = readTime(o.get("backwardTravelTime"), s.source.Travel)
	if s.source.Travel.Seconds < 0 || s.target.Travel.Seconds < 0 {
		o.failf("section %d has a travel time below 0", s.ID)
	}
	s.source.Departure, s.target.Arrival = readMinute(o.get("sourceDeparture"), nil), readMinute(o.get("targetArrival"), nil)
	unused := func(image *Time) *Time { // a one-way train needs no times for the way back
		if !s.Trainrun.OneWay {
			return nil
		}
		return &Time{Seconds: -image.Seconds}
	}
	s.target.Departure = readMinute(o.get("targetDeparture"), unused(s.target.Arrival))
	s.source.Arrival = readMinute(o.get("sourceArrival"), unused(s.source.Departure))
}

func (r *reader) readEnd(o object, s *Section, e *End, side string) {
	e.Section, e.Symmetric = s, o.get(side+"Symmetry").flag(true)
	e.Node = r.nodes.find(o.get(side+"NodeId"), "section", s.ID)
	r.portsWanted[e.Node] = append(r.portsWanted[e.Node], portReference{o.get(side + "PortId"), s.ID})
	if o.err != nil {
		return
	}
	dwell := e.Node.dwells.get(s.Trainrun.Category.dwellKey).object()
	if !dwell.get("no_halt").flag(false) {
		e.Dwell = dwell.get("haltezeit").duration(0)
	}
}

// readTime returns the stand-in, unless that is nil, for a time that is not given.
func readTime(v value, standIn *Time) *Time {
	o := v.object()
	time := o.get("time")
	if !time.given() && standIn != nil {
		return standIn
	}
	time.key = v.key + ".time"
	seconds := time.seconds()
	return &Time{Seconds: seconds, read: seconds, Locked: o.get("lock").flag(false), time: time, consecutive: o.get("consecutiveTime")}
}

func readMinute(v value, standIn *Time) *Time {
	t := readTime(v, standIn)
	t.Seconds = cyclic.Mod(t.Seconds, Hour)
	t.read = t.Seconds
	return t
}

// readLinks reads what joins the sections at a node.
func (r *reader) readLinks(o object) {
	n, ports := r.nodes.byID[o.get("id").id()], newIndex[End]("port at this node")
	for item := range o.get("ports").items(maxSections) {
		port := item.object()
		id := port.get("id").id()
		s := r.sections.find(port.get("trainrunSectionId"), "port", id)
		end := &s.source
		if end.Node != n {
			end = &s.target
		}
		if end.Node != n {
			port.failf("port %d of node %d has section %d, which does not end there", id, n.ID, s.ID)
		}
		ports.add(port, end)
		r.hasPorts = true
	}
	for _, port := range r.portsWanted[n] {
		if port.given() && len(ports.byID) > 0 {
			ports.find(port.value, "section", port.section)
		}
	}
	ends := func(link object, kind string) (a, b *End) {
		id := link.get("id").id()
		return ports.find(link.get("port1Id"), kind, id), ports.find(link.get("port2Id"), kind, id)
	}
	for item := range o.get("transitions").items(maxSections) {
		link := item.object()
		a, b := ends(link, "transition")
		id := link.get("id").id()
		switch {
		case link.err != nil:
		case a.Trainrun != b.Trainrun:
			link.failf("transition %d joins trainrun %d to another, %d", id, a.Trainrun.ID, b.Trainrun.ID)
		case a == b || a.Next != nil && a.Next != b || b.Next != nil && b.Next != a:
			link.failf("transition %d joins sections %d and %d, but one of them goes on already", id, a.ID, b.ID)
		default:
			join(a, b, link.get("isNonStopTransit").flag(false))
		}
	}
	for item := range o.get("connections").items(maxSections) {
		a, b := ends(item.object(), "connection")
		r.Connections = append(r.Connections, Connection{a, b})
	}
}
