package mps

import "math"

type boundType int

const (
	upperBound boundType = iota
	lowerBound
	fixedValue
	integerUpper
	integerLower
	free
	noLowerBound
	noUpperBound
	binary
	semiContinuous
	semiInteger
	orderedSet
)

var boundTypes = map[string]boundType{
	"up": upperBound, "lo": lowerBound, "fx": fixedValue, "ui": integerUpper, "li": integerLower,
	"fr": free, "mi": noLowerBound, "pl": noUpperBound, "bv": binary,
	"sc": semiContinuous, "si": semiInteger, "s1": orderedSet, "s2": orderedSet,
}

func (t boundType) needsValue() bool { return t < free }
func (t boundType) isRefused() bool  { return t >= semiContinuous }

func (p *parser) addBound(rec *record) error {
	switch {
	case rec.boundType == semiContinuous:
		return p.in.NotLinear(p.in.Line, "semi-continuous variables (bound type SC)")
	case rec.boundType == semiInteger:
		return p.in.NotLinear(p.in.Line, "semi-continuous integer variables (bound type SI)")
	case rec.boundType == orderedSet:
		return p.in.NotLinear(p.in.Line, "special ordered sets (SOS)")
	case !p.inFirstSet(&p.boundSets, rec.name):
		return nil
	}
	m, j, value := p.model, rec.items[0].id, rec.items[0].value
	if rec.boundType == integerUpper || rec.boundType == integerLower || rec.boundType == binary {
		m.Relax(j)
	}
	switch rec.boundType {
	case upperBound, integerUpper:
		return m.SetUpper(j, value)
	case lowerBound, integerLower:
		return m.SetLower(j, value)
	case fixedValue:
		return m.SetBounds(j, value, value)
	case noLowerBound:
		return m.SetLower(j, math.Inf(-1))
	case noUpperBound:
		return m.SetUpper(j, math.Inf(1))
	case binary:
		return m.SetBounds(j, 0, 1)
	}
	return m.SetBounds(j, math.Inf(-1), math.Inf(1))
}
