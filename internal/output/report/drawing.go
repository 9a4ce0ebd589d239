package report

import (
	"math"
	"slices"
	"strconv"
)

// The widths of drawings that fill a card at one unit to the pixel.
const (
	fullWidth  = 1118
	halfWidth  = 535
	thirdWidth = 340
)

const lineHeight = 14

// drawing is a picture of paths with labels on top. The y axis points down.
type drawing struct {
	Description   string
	Width, Height float64
	Shapes        []shape
	Labels        []label
	taken         []box     // by [drawing.place]
	crossed       []segment // labels had better keep off them
}

type shape struct {
	Style  style
	Colour colour
	Path   path
	Tip    string
}

type label struct {
	Style  style
	Colour colour
	At     point
	Text   string
}

// style is a list of the style sheet's classes.
type style string

// The styles of shapes.
const (
	gridStyle style = "grid"
	axisStyle style = "axis"
	leader    style = "leader"
	thread    style = "thread"
	stroke    style = "line"
	band      style = "band"
	solid     style = "solid"
	hollow    style = "hollow"
	route     style = "route"
)

// The styles of labels.
const (
	alignStart  style = ""
	alignMiddle style = "middle"
	alignEnd    style = "end"
	strong      style = " strong"
	halo        style = " halo"
)

// colour is in CSS notation. The empty one is the grey of axes' labels.
type colour string

const (
	ink   colour = "#1b2733"
	grey  colour = "#9aa6b2"
	paper colour = "#fafbfd"
	pale  colour = "#e6eaef"
	white colour = "#fff"
	blue  colour = "#1f62b0"
	amber colour = "#d96c06"
)

// palette holds colours that are dark enough for text on white, and under white text.
var palette = [...]colour{
	blue, amber, "#1c8a5a", "#c62f3e", "#7a4fb5", "#0f8fa3",
	"#c2438f", "#8a5a33", "#7d8500", "#34445c", "#5b7fe0", "#b08600",
}

type point struct{ X, Y float64 }

func (p point) plus(dx, dy float64) point { return point{p.X + dx, p.Y + dy} }

type box struct{ left, top, right, bottom float64 }

func (b box) overlaps(c box) bool {
	return b.left < c.right && c.left < b.right && b.top < c.bottom && c.top < b.bottom
}

func around(centre point, width, height float64) box {
	return box{centre.X - width/2, centre.Y - height/2, centre.X + width/2, centre.Y + height/2}
}

func (d *drawing) draw(s style, c colour, p path, tip string) {
	if len(p) > 0 {
		d.Shapes = append(d.Shapes, shape{s, c, p, tip})
	}
}

func (d *drawing) write(s style, c colour, at point, text string) {
	d.Labels = append(d.Labels, label{s, c, point{tenths(at.X), tenths(at.Y)}, text})
}

// place centres text on the first of the spots where it stays inside the
// drawing and covers nothing placed before. If there is none, the text is left out.
func (d *drawing) place(s style, c colour, text string, spots ...point) {
	for _, spot := range spots {
		b := around(spot, s.width(text)+4, lineHeight)
		if b.left >= 0 && b.right <= d.Width && b.top >= 0 && b.bottom <= d.Height && !slices.ContainsFunc(d.taken, b.overlaps) {
			d.taken = append(d.taken, b)
			d.write(alignMiddle+halo+s, c, spot, text)
			return
		}
	}
}

// path is SVG path data. Its methods append to it, as append does.
type path []byte

func (p path) String() string { return string(p) }

func (p path) command(letter byte, numbers ...float64) path {
	p = append(p, letter)
	for i, x := range numbers {
		if i > 0 {
			p = append(p, ' ')
		}
		p = strconv.AppendFloat(p, tenths(x), 'f', -1, 64)
	}
	return p
}

func (p path) line(points ...point) path {
	letter := byte('M')
	for _, at := range points {
		p, letter = p.command(letter, at.X, at.Y), 'L'
	}
	return p
}

func (p path) rectangle(b box) path {
	return p.command('M', b.left, b.top).command('H', b.right).command('V', b.bottom).command('H', b.left).command('Z')
}

// arc turns clockwise, by half a circle at most.
func (p path) arc(from, to point, radius float64) path {
	return p.line(from).command('A', radius, radius, 0, 0, 1, to.X, to.Y)
}

func (p path) circle(centre point, radius float64) path {
	return p.line(centre.plus(-radius, 0)).
		command('a', radius, radius, 0, 1, 1, 2*radius, 0).
		command('a', radius, radius, 0, 1, 1, -2*radius, 0)
}

func line(points ...point) path                { return path(nil).line(points...) }
func rectangle(b box) path                     { return path(nil).rectangle(b) }
func circle(centre point, radius float64) path { return path(nil).circle(centre, radius) }

func tenths(x float64) float64 { return math.Round(10*x) / 10 }

// spread moves ascending positions as little as it can, in the sense of least
// squares, to put them a gap apart between low and high (pool adjacent violators).
func spread(positions []float64, gap, low, high float64) []float64 {
	type block struct{ sum, size float64 }
	var blocks []block
	for i, at := range positions {
		b := block{at - float64(i)*gap, 1}
		for n := len(blocks); n > 0 && blocks[n-1].sum/blocks[n-1].size > b.sum/b.size; n-- {
			b, blocks = block{b.sum + blocks[n-1].sum, b.size + blocks[n-1].size}, blocks[:n-1]
		}
		blocks = append(blocks, b)
	}
	var moved []float64
	for _, b := range blocks {
		base := max(low, min(b.sum/b.size, high-float64(len(positions)-1)*gap))
		for range int(b.size) {
			moved = append(moved, base+float64(len(moved))*gap)
		}
	}
	return moved
}
