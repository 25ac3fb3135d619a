package chart

import (
	"hash/fnv"
	"image/color"
	"slices"
)

// Style is a colour and a marker. The zero Style is a grey dot.
type Style struct {
	Colour color.NRGBA
	Marker Marker
}

// Ink and Grey are for what is not a method: bounds and reference lines.
var (
	Ink  = Style{Colour: rgb(0x1a1a1a), Marker: Dot}
	Grey = Style{Colour: rgb(0x767676), Marker: Dot}
)

// palette starts with Okabe and Ito's colours, less their yellow, which is too
// pale on white, and goes on with Paul Tol's muted ones. Both sets were made
// for colour-blind readers.
var palette = []Style{
	{rgb(0x0072b2), Circle},
	{rgb(0xe69f00), Square},
	{rgb(0x009e73), TriangleUp},
	{rgb(0xcc79a7), Diamond},
	{rgb(0x56b4e9), TriangleDown},
	{rgb(0xd55e00), Plus},
	{rgb(0x332288), Star},
	{rgb(0x882255), Cross},
	{rgb(0x999933), TriangleLeft},
	{rgb(0x117733), TriangleRight},
	{rgb(0x444444), Hourglass},
	{rgb(0xaa4499), Pentagon},
}

// builtIn lists the methods that own the first styles of the palette.
var builtIn = []string{
	"iri-imai", "karmarkar", "mehrotra", "simplex", "iri-imai-fixed",
	"clp-dual", "clp-barrier", "glpk-simplex", "glpk-interior",
}

// Nth returns style i of the palette, for series that are not methods. The
// first 12 differ in both colour and marker, and the first 144 in one of them.
func Nth(i int) Style {
	n := len(palette)
	return Style{palette[i%n].Colour, palette[(i+i/n)%n].Marker}
}

// Method returns the style of a method, which depends on its name alone.
func Method(name string) Style { return Nth(preferredSlot(name)) }

// Methods returns a different style for each name. A built-in method always
// has its own; another has that of [Method] unless it is taken.
func Methods(names []string) map[string]Style {
	styles := make(map[string]Style, len(names))
	taken := make(map[int]bool, len(names))
	var others []string
	for _, name := range names {
		if slot := slices.Index(builtIn, name); slot >= 0 {
			styles[name], taken[slot] = Nth(slot), true
		} else {
			others = append(others, name)
		}
	}
	slices.Sort(others)
	free := 0
	for _, name := range slices.Compact(others) {
		slot := preferredSlot(name)
		for ; taken[slot]; free++ {
			slot = free
		}
		styles[name], taken[slot] = Nth(slot), true
	}
	return styles
}

func preferredSlot(name string) int {
	if slot := slices.Index(builtIn, name); slot >= 0 {
		return slot
	}
	// The first four styles are those of the default methods, which an
	// outside method is most often plotted beside.
	const reserved = 4
	h := fnv.New32a()
	h.Write([]byte(name))
	return reserved + int(h.Sum32()%uint32(len(palette)-reserved))
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Faded returns the style made translucent, for series in the background.
func (s Style) Faded() Style {
	s.Colour = s.colour()
	s.Colour.A = 0x55
	return s
}

func (s Style) colour() color.NRGBA {
	if s.Colour.A == 0 {
		return Grey.Colour
	}
	return s.Colour
}
