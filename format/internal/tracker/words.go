package tracker

import (
	"math"
	"slices"
	"strings"
)

// A Status is how far a task has come.
type Status uint8

// The statuses. Done is also cancelled, or otherwise never to be done.
const (
	Unknown Status = iota
	Open
	Started
	Done
)

var statuses = [...]string{
	Open: "todo open new backlog notstarted notdone incomplete planned planning pending ready readyfordev readyfordevelopment readytostart triage " +
		"selectedfordevelopment reopened approved committed proposed design blocked onhold hold waiting paused deferred icebox later next upnext " +
		"idea ideas inbox draft future futuretask unstarted unresolved nostatus productbacklog sprintbacklog no " +
		"porhacer tareasporhacer pendiente abierta abierto nuevo sinempezar sinresolver bloqueado " +
		"offen zuerledigen aufgaben neu geplant nichtbegonnen nichterledigt blockiert afaire ouvert nouveau noncommence nonresolu bloque enattente",
	Started: "inprogress doing started active wip ongoing inreview review codereview testing intesting intest qa inqa indevelopment development " +
		"readyforreview readyforqa readyfortest ontrack atrisk offtrack late delayed onschedule " +
		"encurso enprogreso enproceso enrevision inarbeit inbearbeitung wirdausgefuhrt begonnen laufend encours enrevue revueencours",
	Done: "done closed resolved complete completed finished fixed released shipped deployed delivered merged archived " +
		"canceled cancelled wontdo wontfix willnotdo rejected declined duplicate removed obsolete abandoned dropped discarded invalid notplanned " +
		"hecho hecha listo lista finalizada finalizado terminada terminado completada completado cerrada cerrado resuelta resuelto " +
		"cancelada cancelado rechazada rechazado archivado erledigt fertig abgeschlossen geschlossen gelost abgebrochen storniert abgelehnt " +
		"verworfen archiviert termine terminee fini finie fait faite ferme fermee resolu resolue acheve achevee clos cloture annule annulee rejete archive",
}

// StatusOf returns the status that a cell names. Marks and a number or remark around it do
// not count, as in "✅ Done", "5 - Closed", "Terminé(e)" and "Done - Sprint 3".
func StatusOf(text string) Status {
	keys := []string{Key(text)}
	text = strings.TrimLeft(text, "0123456789.-) ")
	head, rest := text, ""
	for _, mark := range []string{"(", " - ", " – ", ":", "/"} {
		if before, after, cut := strings.Cut(head, mark); cut {
			head, rest = before, after
		}
	}
	// "Done - needs review" may not be done.
	if remark := Key(rest); len(remark) < 2 || strings.ContainsAny(remark, "0123456789") || Listed(statuses[Done], remark) {
		keys = append(keys, Key(head))
	}
	for _, key := range keys {
		if status := slices.IndexFunc(statuses[:], func(list string) bool { return Listed(list, key) }); status > 0 {
			return Status(status)
		}
	}
	return Unknown
}

// A Scale gives numbers to words. Each step lists those that mean the same.
type Scale []step

type step struct {
	value float64
	words string
}

// Scales lists, for each role, the scales of its words. The first that knows the most of a
// column's is taken. Priorities double at each level. Sizes are the points that Linear gives
// them, and impact and confidence are those of Intercom's RICE.
var Scales = map[string][]Scale{
	"priority": {
		{{1, "trivial"}, {2, "minor"}, {4, "major"}, {8, "critical"}, {16, "blocker"}},
		{
			{1, "lowest verylow trivial muybaja masbaja lamasbaja minima niedrigste sehrniedrig amniedrigsten laplusbasse tresbasse tresfaible"},
			{2, "low minor baja bajo menor niedrig gering basse faible mineur mineure"},
			{4, "medium med mid normal moderate media medio mittel moyenne moyen normale"},
			{8, "high major important alta alto mayor hoch haute haut elevee eleve majeur majeure"},
			{16, "highest veryhigh urgent critical muyalta masalta lamasalta maxima urgente critica hochste sehrhoch amhochsten dringend kritisch " +
				"laplushaute lapluselevee treshaute treselevee critique"},
			{32, "blocker showstopper immediate bloqueante bloqueadora bloquante bloquant"},
		},
		{{0.5, "p5"}, {1, "p4"}, {2, "p3"}, {4, "p2"}, {8, "p1"}, {16, "p0"}},
		{{1, "wont wonthave"}, {2, "could couldhave nicetohave"}, {4, "should shouldhave"}, {8, "must musthave"}},
		{{2, "l"}, {4, "m"}, {8, "h"}},
	},
	"cost": {
		{
			{0.5, "xxs 2xs"}, {1, "xs tiny xsmall extrasmall"}, {2, "s small"}, {3, "m medium"}, {5, "l large"}, {8, "xl xlarge extralarge"},
			{13, "xxl 2xl xxlarge"}, {21, "xxxl 3xl"},
		},
		{{2, "low"}, {3, "medium med"}, {5, "high"}},
	},
	"impact":     {{{0.25, "minimal verylow"}, {0.5, "low"}, {1, "medium med"}, {2, "high"}, {3, "massive veryhigh"}}},
	"confidence": {{{0.2, "moonshot verylow"}, {0.5, "low"}, {0.8, "medium med"}, {1, "high"}}},
}

// Of returns the number for a cell such as "High", "🐇 Small" or "P1 - Urgent", or NaN.
func (s Scale) Of(text string) float64 {
	words := Words(text)
	keys := []string{strings.Join(words, "")}
	words = slices.DeleteFunc(words, func(word string) bool { return word == "priority" || word[0] <= '9' })
	if keys = append(keys, strings.Join(words, "")); len(words) > 1 && strings.ContainsAny(text, "(-:") {
		keys = append(keys, words[0])
	}
	for _, key := range keys {
		if i := slices.IndexFunc(s, func(s step) bool { return Listed(s.words, key) }); i >= 0 {
			return s[i].value
		}
	}
	return math.NaN()
}

// IsUnset reports whether a cell says in words that it has no value yet.
func IsUnset(text []byte) bool {
	const longest = 24
	if len(text) > longest || len(text) > 0 && text[0]-'0' <= 9 {
		return false
	}
	switch strings.ToLower(string(text)) {
	case "?", "??", "???", "tbd", "tbc", "tba", "unknown", "no priority", "no estimate", "unestimated", "not set", "unassigned", "unprioritized",
		"undefined", "nobody", "sin asignar", "nicht zugewiesen", "non assigné", "non attribué":
		return true
	}
	return false
}
