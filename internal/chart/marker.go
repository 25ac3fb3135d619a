package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Marker is the shape of a plotted point.
type Marker int

// The markers.
const (
	Dot Marker = iota
	Circle
	Square
	TriangleUp
	Diamond
	TriangleDown
	Plus
	Star
	Cross
	TriangleLeft
	TriangleRight
	Hourglass
	Pentagon
	Dash
)

const markerRadius = 3.3

var plusCorners = []vg.Point{
	{X: .4, Y: .4}, {X: .4, Y: 1.2}, {X: -.4, Y: 1.2}, {X: -.4, Y: .4},
	{X: -1.2, Y: .4}, {X: -1.2, Y: -.4}, {X: -.4, Y: -.4}, {X: -.4, Y: -1.2},
	{X: .4, Y: -1.2}, {X: .4, Y: -.4}, {X: 1.2, Y: -.4}, {X: 1.2, Y: .4},
}

// corners holds each marker's outline, sized to look as large as a unit circle.
var corners = [...][]vg.Point{
	Dot:           polygon(12, 0, .65),
	Circle:        polygon(20, 0, .95),
	Square:        polygon(4, 45, 1.15),
	TriangleUp:    polygon(3, 90, 1.3),
	Diamond:       polygon(4, 0, 1.2),
	TriangleDown:  polygon(3, 270, 1.3),
	Plus:          plusCorners,
	Star:          polygon(10, 90, 1.45, .6),
	Cross:         rotated(plusCorners, 45),
	TriangleLeft:  polygon(3, 180, 1.3),
	TriangleRight: polygon(3, 0, 1.3),
	Hourglass:     {{X: -1, Y: 1}, {X: 1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}},
	Pentagon:      polygon(5, 90, 1.1),
	Dash:          {{X: -1.1, Y: .3}, {X: 1.1, Y: .3}, {X: 1.1, Y: -.3}, {X: -1.1, Y: -.3}},
}

// polygon returns n corners at equal angles, with the radii taken in turn.
func polygon(n int, firstDegrees float64, radii ...float64) []vg.Point {
	points := make([]vg.Point, n)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		r := radii[i%len(radii)]
		points[i] = vg.Point{X: vg.Length(r * cos), Y: vg.Length(r * sin)}
	}
	return rotated(points, firstDegrees)
}

func rotated(points []vg.Point, degrees float64) []vg.Point {
	s, c := math.Sincos(degrees * math.Pi / 180)
	sin, cos := vg.Length(s), vg.Length(c)
	turned := make([]vg.Point, len(points))
	for i, p := range points {
		turned[i] = vg.Point{X: p.X*cos - p.Y*sin, Y: p.X*sin + p.Y*cos}
	}
	return turned
}

func (m Marker) path(at vg.Point, radius vg.Length) vg.Path {
	outline := corners[m]
	path := make(vg.Path, 0, len(outline)+1)
	path.Move(at.Add(outline[0].Scale(radius)))
	for _, p := range outline[1:] {
		path.Line(at.Add(p.Scale(radius)))
	}
	path.Close()
	return path
}

// drawMarkers fills translucently, so that a marker under another still shows.
func drawMarkers(c vg.Canvas, style Style, hollow bool, radius vg.Length, points ...vg.Point) {
	colour := style.colour()
	c.SetLineDash(nil, 0)
	c.SetLineWidth(0.27 * radius)
	if !hollow {
		colour = withAlpha(colour, min(colour.A, 0xd8))
	}
	c.SetColor(colour)
	for _, p := range points {
		if hollow {
			c.Stroke(style.Marker.path(p, radius))
		} else {
			c.Fill(style.Marker.path(p, radius))
		}
	}
}

func withAlpha(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}
