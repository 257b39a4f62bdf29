package tracker

import (
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/lazy"
)

// A Tie is the ends of two tasks that a link joins: that of the predecessor, then that of the one that waits.
type Tie uint8

// The ties.
const (
	FinishToStart Tie = iota
	StartToStart
	FinishToFinish
	StartToFinish
)

// ties has the planners' codes in English, German, French and Spanish.
var ties = [...]string{"FS EA FD FC", "SS AA DD CC", "FF EE", "SF AE DF CF"}

// String returns such words as "start-to-start".
func (t Tie) String() string {
	return [...]string{"finish-to-start", "start-to-start", "finish-to-finish", "start-to-finish"}[t]
}

// A Link is a predecessor as planners write it.
type Link struct {
	Task []byte
	Tie  Tie
	Lag  float64 // negative for a lead
	Unit string  // of the lag: a word, "%" of the predecessor's duration, or ""
}

var typedLink = lazy.Regexp(`^(.+?)(?:[ -]?\(?((?i:` + strings.ReplaceAll(strings.Join(ties[:], " "), " ", "|") + `)))?` +
	`(?: ?([+-]) ?(\d{1,9}(?:[.,]\d+)?) ?(\pL*|e?%)\.?\??|[=>]P(-?\d{1,9})D)?\)?$`)

// ParseLink reads such links as "2SS", "12FS+3 days", "1FS +2d", "4+50%" and GanttProject's "1-FS=P-1D".
func ParseLink(text []byte) (link Link, ok bool) {
	const longest = 200
	if len(text) > longest {
		return link, false
	}
	parts := typedLink().FindSubmatch(text)
	if parts == nil || len(parts[1]) == len(text) {
		return link, false
	}
	code, sign, number := strings.ToUpper(string(parts[2])), string(parts[3]), string(parts[4])
	link = Link{Task: parts[1], Unit: strings.Replace(string(parts[5]), "e%", "%", 1)}
	for tie, codes := range ties {
		if Listed(codes, code) {
			link.Tie = Tie(tie)
		}
	}
	link.Lag, _ = strconv.ParseFloat(sign+strings.Replace(number, ",", ".", 1), 64) // no lag is 0
	if parts[6] != nil {
		link.Lag, _ = strconv.ParseFloat(string(parts[6]), 64)
		link.Unit = "d"
	}
	// "SHOP-4" is no lead, "2+3" and "2FS+1,3" are lists, and "Tea" is not "T" with the code EA.
	last := link.Task[len(link.Task)-1]
	joined := code != "" && last-'0' > 9 && (text[len(link.Task)]|' ')-'a' < 26 && string(parts[2]) != code
	return link, !joined && (link.Unit != "" || code != "" && !strings.Contains(number, ","))
}

// A LinkType is what one of Jira's says about the order.
type LinkType struct {
	Waits string // which column lists what an issue waits for: "inward", "outward", or "none"
	Sure  bool   // Jira or its plug-in defines it; each site defines the others for itself
	Tie   Tie
}

var linkTypes = []struct {
	names string
	LinkType
}{
	{"blocks blocker block blocking blocked bloquea bloqueo blockiert blockieren bloque bloquer bloquant bloquear", LinkType{Waits: "inward", Sure: true}},
	{"ganttendtostart ganttfinishstart finishtostart endtostart finishtostartlinkwbsgantt finishstart", LinkType{Waits: "inward", Sure: true}},
	{"ganttstarttostart ganttstartstart starttostart starttostartlinkwbsgantt", LinkType{"inward", true, StartToStart}},
	{"ganttendtoend ganttfinishfinish finishtofinish endtoend finishtofinishlinkwbsgantt", LinkType{"inward", true, FinishToFinish}},
	{"ganttstarttoend ganttstartfinish starttofinish starttoend starttofinishlinkwbsgantt", LinkType{"inward", true, StartToFinish}},
	{
		"dependency dependencies ganttdependency predecessor precedes precedence prerequisite sequence dependencia abhangigkeit dependance",
		LinkType{Waits: "inward"},
	},
	{"depends depend dependson dependent dependentupon requires required needs follows", LinkType{Waits: "outward"}},
	{
		"relates related relatedto relatesto relate lier relatif relacionado bezug reference cloner doublon duplicado duplikat cloners clones clone duplicate duplicates duplicateof issuesplit workitemsplit " +
			"problemincident causes test tests defect postincidentreviews polarisissuelink polarisworkitemlink polarisdatapointissuelink",
		LinkType{Waits: "none", Sure: true},
	},
}

// LinkTypeOf returns the meaning of a type. Its Waits is "" if the type is not known.
func LinkTypeOf(name string) LinkType {
	key := Key(name)
	for _, known := range linkTypes {
		if Listed(known.names, key) {
			return known.LinkType
		}
	}
	return LinkType{}
}

// LinkColumn reads such a header as "Inward issue link (Blocks)", in any of Jira's languages.
// The direction is "inward" or "outward", or "" if the header is of another kind.
func LinkColumn(header string) (direction, linkType string) {
	phrase, rest, _ := strings.Cut(header, "(")
	end := strings.LastIndexByte(rest, ')')
	if end < 0 {
		return "", ""
	}
	isLink := false
	for _, word := range Words(phrase) {
		switch {
		case Listed("link lien enlace enlaces vinculo", word) || strings.Contains(word, "verknupf") || strings.HasSuffix(word, "link"):
			isLink = true
		case Listed("inward entrant entrante entrantes entrada interno interna dentro", word) || strings.HasPrefix(word, "eingehend"):
			direction = "inward"
		case Listed("outward sortant saliente salientes salida externo externa fuera", word) || strings.HasPrefix(word, "ausgehend"):
			direction = "outward"
		}
	}
	if !isLink {
		return "", ""
	}
	return direction, rest[:end]
}
