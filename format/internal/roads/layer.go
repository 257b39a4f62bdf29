// Package roads turns the lines and places of a map into a search, and hands the map back
// with a plan on it. A road may as well be a power line or a pipe. The readers of each
// format only fill in a [Map].
package roads

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/suggest"
)

// A Map is what the files of a network hold.
type Map struct {
	Lines  *Layer
	Nodes  *Layer   // those that the lines' file declares by their ids, or nil
	Places []*Layer // points that join the lines by an id or by their position

	// Planar says why the coordinates are not longitude and latitude, or is "" if they are.
	Planar string
	// Weigh returns the weight that a side file gives each name, NaN for none, or nil if there is no such file.
	Weigh func(names *intern.Table) ([]float64, error)

	// Items is set by [Map.Search], if the options ask to keep the file: the edge of each line, or nil if some have several.
	Items []int32
}

// A Feature is a road or a place, as its file has it.
type Feature struct {
	Line, Number int // in the file, and among its features, both from 1

	// Parts has the points of each line of a road, or one point for each spot of a place.
	Parts    [][]Point
	Area     bool // it is a polygon, so it is a place only if it has a weight
	Directed bool

	// These are JSON, to be handed back: the members of an object without its braces, and two values.
	Properties, ID, Geometry []byte
}

// A Layer is the features of one kind from one file.
type Layer struct {
	Src      *source.File
	Noun     string // for a feature, in messages
	Features []Feature
	// Roles has the properties whose role the format settles.
	Roles map[string]string
	// Delimiter is that of a table, which hints at its decimal mark.
	Delimiter byte

	properties []*property
	byName     map[string]*property
}

// A property has the values that are not blank.
type property struct {
	name, key string
	used      bool
	sheet.Column
}

// These bound the memory for a file of odd properties. OpenStreetMap's roads of a country have some thousand tags.
const mostProperties, longestValue = 10_000, 400

// Set gives the last feature a property. A value is exact if a program wrote it, so that a point in it is a decimal point.
func (l *Layer) Set(name, value []byte, exact bool) {
	p := l.byName[string(name)]
	if p == nil && len(l.properties) == mostProperties {
		return
	} else if p == nil {
		if l.byName == nil {
			l.byName = map[string]*property{}
		}
		p = &property{name: string(name), key: tracker.Key(string(name))}
		l.byName[p.name], l.properties = p, append(l.properties, p)
	}
	if last := len(l.Features) - 1; len(value) > 0 && (p.Len() == 0 || p.Row(p.Len()-1) != last) {
		p.Add(last, value[:min(len(value), longestValue)], exact)
	}
}

// SetKept is [Layer.Set] for a format other than GeoJSON. It also writes the property down, to be handed back.
func (l *Layer) SetKept(name, value []byte, exact bool) {
	if l.Set(name, value, exact); !l.Src.Options.Keep || len(value) == 0 {
		return
	}
	f := &l.Features[len(l.Features)-1]
	if len(f.Properties) > 0 {
		f.Properties = append(f.Properties, ',')
	}
	f.Properties = append(appendString(f.Properties, name), ':')
	const exactDigits = 15 // an id with more would be rounded by whoever reads it as a number
	if len(value) <= exactDigits+3*min(1, bytes.Count(value, []byte("."))) && (value[0] == '-' || value[0]-'0' <= 9) && json.Valid(value) {
		f.Properties = append(f.Properties, value...)
	} else {
		f.Properties = appendString(f.Properties, value)
	}
}

// text returns a feature's value, or nil. The property may be nil.
func (p *property) text(feature int) (text []byte) {
	if p != nil {
		text, _ = p.At(feature)
	}
	return text
}

func (p *property) String() string { return wording.Quote(p.name) }

// named returns the property that has a name, in any case and spacing if none has it exactly, or nil.
func (l *Layer) named(name string) *property {
	if p := l.byName[name]; p != nil {
		return p
	}
	key := tracker.Key(name)
	if i := slices.IndexFunc(l.properties, func(p *property) bool { return p.key == key }); i >= 0 && key != "" {
		return l.properties[i]
	}
	return nil
}

// choice returns the name that the options or the format give for a role, and whether they give one.
func (l *Layer) choice(role string) (name string, chosen bool) {
	if name, chosen = l.Src.Options.RoadColumns[role]; !chosen {
		name, chosen = l.Roles[role]
	}
	return name, chosen
}

// pick returns the property for a role: the one chosen, else the first of the usual ones that has values, or nil.
func (l *Layer) pick(role, usual string) (p *property, chosen bool) {
	name, chosen := l.choice(role)
	if chosen && name == "" {
		return nil, true
	} else if chosen {
		return l.named(name), true
	}
	for key := range strings.FieldsSeq(usual) {
		if p := l.named(key); p != nil && p.Len() > 0 && !p.used && !l.isTaken(p) {
			return p, false
		}
	}
	return nil, false
}

// isTaken reports whether the options have ruled a property out, or have given it some role.
func (l *Layer) isTaken(p *property) bool {
	o := l.Src.Options
	for _, name := range o.RoadColumns {
		if l.named(name) == p {
			return true
		}
	}
	return slices.ContainsFunc(o.IgnoreColumns, func(name string) bool { return l.named(name) == p })
}

// lacks returns the error for a chosen property that none of some layers has.
func lacks(src *source.File, role, what string, layers ...*Layer) error {
	var names []string
	for _, l := range layers {
		for _, p := range l.properties {
			names = append(names, p.name)
		}
	}
	name, there := src.Options.RoadColumns[role], ""
	if len(names) > 0 {
		there = "; there are " + wording.Some(names)
	}
	return src.Errorf(0, "--column %s: no %s has the property %s%s.%s", role, what, wording.Quote(name), there, suggest.Nearest(name, names))
}

const usualNames = "name streetname roadname linename fullname street road stname label title nom nombre ref"

// Describe returns such words as `feature 12 ("Mill Lane")`.
func (l *Layer) Describe(feature int) string {
	f := l.Features[feature]
	text := fmt.Sprintf("%s %d", l.Noun, f.Number)
	if name := l.nameOf().text(feature); len(name) > 0 {
		return fmt.Sprintf("%s (%s)", text, wording.Quote(name))
	} else if id := l.named("id").text(feature); len(id) > 0 {
		return fmt.Sprintf("%s (id %s)", text, wording.Quote(id))
	}
	return text
}

func (l *Layer) nameOf() *property {
	p, _ := l.pick("name", usualNames)
	return p
}

// Errorf returns a fault that starts by naming a feature.
func (l *Layer) Errorf(feature int, format string, args ...any) error {
	return l.Src.Errorf(l.Features[feature].Line, "%s %s", l.Describe(feature), fmt.Sprintf(format, args...))
}

// A tally counts the features of which the same is to be said, and keeps the first.
type tally struct {
	layer        *Layer
	first, count int
}

func (t *tally) add(l *Layer, feature int) {
	if t.count++; t.count == 1 {
		t.layer, t.first = l, feature
	}
}

// warn says it, if there are any.
func (t *tally) warn(format string, args ...any) {
	if t.count == 0 {
		return
	}
	more := ""
	if t.count > 1 {
		more = fmt.Sprintf(" (%d such in all)", t.count)
	}
	t.layer.Src.Warnf(t.layer.Features[t.first].Line, "%s%s %s", t.layer.Describe(t.first), more, fmt.Sprintf(format, args...))
}
