package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
)

// A role is what a column of a table is for.
type role int

const (
	noRole role = iota
	roleName
	roleID
	roleCost
	roleWeight
	roleAfter
	roleBlocks
	roleCovers
	roleElement
	roleFrom
	roleTo
	roleProbability

	// The rest are for plans only. Package tracker has their headers.
	roleRemaining
	roleProgress
	roleValue
	roleCriticality
	roleRisk
	roleReach
	roleImpact
	roleConfidence
	roleScore
	rolePriority
	roleLag
	roleParent
	roleLevel
	roleOutline
	roleCategory
	roleStatus
	roleResolution
	roleDone
	roleActive
	roleAssignee
	roleStart
	roleEnd
	roleDue
	roleCount
)

var roleNames = [roleCount]string{
	"", "name", "id", "cost", "weight", "after", "blocks", "covers", "element", "from", "to", "probability",
	"remaining", "progress", "value", "criticality", "risk", "reach", "impact", "confidence", "score", "priority", "lag", "parent", "level",
	"outline", "category", "status", "resolution", "done", "active", "assignee", "start", "end", "due",
}

func (r role) String() string { return roleNames[r] }

// links reports whether a role lists tasks, which several columns of one header may share.
func (r role) links() bool { return r == roleAfter || r == roleBlocks }

// roleNamed returns the role that a user calls by this word, or noRole.
func roleNamed(word string) role {
	switch word = strings.ToLower(strings.TrimSpace(word)); word {
	case "duration":
		return roleCost
	case "item":
		return roleName
	}
	return role(max(0, slices.Index(roleNames[:], word)))
}

// CheckRoles refuses a choice of columns for a role that is unknown, or named twice.
func CheckRoles(columns map[string]string) error {
	var given [roleCount]bool
	for _, word := range slices.Sorted(maps.Keys(columns)) {
		r := roleNamed(word)
		if r == noRole {
			return fmt.Errorf("--column: %s is not a role; the roles are %s, duration", wording.Quote(word), strings.Join(roleNames[1:], ", "))
		} else if given[r] {
			return fmt.Errorf("--column: the role %v is given twice", r)
		}
		given[r] = true
	}
	return nil
}

// synonyms lists the headers of each role, without spaces. A header in an earlier
// line is preferred; two from the same line are for the user to choose between.
var synonyms = [roleCount][]string{
	roleName: {
		"name taskname jobname itemname testname activityname vorgangsname nomdelatâche nombredetarea",
		"task job item test testcase activity set variable component check tasks jobs items tests aufgabe vorgang tâche tarea",
		"title summary feature story step part event nom nombre",
	},
	roleID: {"id taskid jobid itemid testid activityid", "key issuekey # no nr number"},
	roleCost: {
		"duration dauer durée duración",
		"time estimate effort processingtime runtime elapsed timeestimate originalestimate estimatedtime estimatedduration estimatedeffort",
		"hours days weeks minutes seconds ms work est estimated storypoints jobsize length distance traveltime aufwand",
		"km miles kilometres kilometers metres meters",
		"cost", "price testcost",
	},
	roleWeight: {"weight gewicht poids peso", "value costofdelay cod businessvalue delaycost wert valeur valor", "importance benefit prize population"},
	roleAfter: {
		"after",
		"dependson predecessors predecessor dependencies dependency depends deps prerequisites prerequisite blockedby waitsfor",
		"requires needs inwardissuelinkblocks vorgänger prédécesseurs predecesoras",
	},
	roleBlocks:      {"blocks blocking successors successor outwardissuelinkblocks nachfolger successeurs sucesoras"},
	roleCovers:      {"covers", "elements covered coverage", "requirements lines"},
	roleElement:     {"element", "requirement line"},
	roleFrom:        {"from", "source src origin u node1 vertex1 fromnode fromnodeid fromid sourceid sourcenode startnode initnode nodea"},
	roleTo:          {"to", "target dst dest destination v node2 vertex2 tonode tonodeid toid targetid targetnode endnode termnode nodeb"},
	roleProbability: {"probability", "prob p chance likelihood failureprobability probabilityoffailure"},
}

// A meaning is a role, and how far down its synonyms a header stands.
type meaning struct {
	role role
	rank int
}

var meanings = sync.OnceValue(func() map[string]meaning {
	all := map[string]meaning{}
	for r, lines := range synonyms {
		for rank, line := range lines {
			for word := range strings.FieldsSeq(line) {
				all[word] = meaning{role(r), rank}
			}
		}
	}
	return all
})

// A heading is a cell of the header, and what it says.
type heading struct {
	meaning
	text   string
	key    string // the text without case, spaces, punctuation and unit
	column int
	hint   amount.Hint
}

func headerWords(text string) []string {
	return strings.FieldsFunc(strings.ToLower(norm.NFKC.String(text)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '#'
	})
}

// headerKey returns what is left of a header without its case, spaces and punctuation.
func headerKey(text string) string { return strings.Join(headerWords(text), "") }

// headerStem is headerKey without a last number, as in "Depends on 2".
func headerStem(text string) string { return strings.TrimRight(headerKey(text), "0123456789") }

// readHeading understands such headers as "Depends on", "time_ms" and "Estimate (hours)".
func readHeading(cell sheet.Cell) heading {
	h := heading{text: string(cell.Text), column: cell.Column}
	if len(h.text) > longestHeading {
		return h
	}
	text := strings.ToLower(norm.NFKC.String(strings.TrimLeft(h.text, "# ")))
	if text == "" {
		text = h.text
	}
	h.hint.Percent = strings.Contains(text, "%") || strings.Contains(text, "percent") || strings.Contains(text, "pct")
	if strings.Contains(text, "h:m") {
		h.hint.Clock = amount.Hour
	} else if strings.Contains(text, "m:s") {
		h.hint.Clock = amount.Minute
	}

	words := headerWords(text)
	if len(words) > 0 && h.hint.Clock == 0 {
		h.hint.Unit = amount.UnitOf(words[len(words)-1])
	}
	h.key = strings.Join(words, "")
	if h.meaning = meanings()[h.key]; h.role != noRole {
		return h
	}
	if numbered := meanings()[headerStem(text)]; numbered.role.links() {
		h.meaning = numbered
		return h
	}
	if at := strings.IndexAny(text, "(["); at > 0 {
		words = headerWords(text[:at])
	} else if n := len(words); n > 1 && (h.hint.Unit != 0 || slices.Contains([]string{"percent", "pct", "usd", "eur", "gbp", "km"}, words[n-1])) {
		if words = words[:n-1]; words[n-2] == "in" || words[n-2] == "per" {
			words = words[:n-2]
		}
	}
	h.key = strings.Join(words, "")
	h.meaning = meanings()[h.key]
	return h
}
