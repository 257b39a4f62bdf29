package tracker

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/lazy"
)

// Words returns those of a text, without case and accents.
func Words(text string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || r == '\'' || r == '’' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
	return strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Key returns a text without case, accents, spaces and punctuation.
func Key(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return text
	}
	return strings.Join(Words(text), "")
}

// common lists, for each role, the headers that any plan may have beyond those of other
// tables. An earlier line is preferred. After a colon stands the unit of bare numbers.
var common = map[string][]string{
	"name": {
		"cardname featurename featuretitle tasktitle workitem backlogitem userstory projectinitiative initiative idea deliverable " +
			"primarycolumn resumen zusammenfassung resume titel titre titulo actividad activite",
	},
	"label": {"taskdescription activitydescription", "description beschreibung descripcion", "epic project projectname phase milestone issue ticket request"},
	"id":    {"featureid storyid issueid uniqueid uid ticketid ref code"},
	"cost": {
		"storypoints:pt jobsize:pt storypointestimate:pt points:pt sp:pt estimatedhours:h esthours:h estimateddays:d workdays:d workingdays:d " +
			"persondays:d mandays:d manhours:h personhours:h personweeks:w personmonths:mo effortpm:mo months:mo jobduration effortestimate " +
			"schatzung estimation estimacion esfuerzo charge",
		"size:pt tshirtsize:pt tshirt:pt shirtsize:pt sizing:pt größe:pt taille:pt tamano:pt talla:pt",
	},
	"remaining": {"remaining remainingwork remainingduration remainingestimate remainingtime timeremaining remaininghours:h remainingdays:d restdauer dureerestante duracionrestante"},
	"progress": {
		"percentcomplete pctcomplete percentdone complete completion completed done progress workcomplete " +
			"abgeschlossen fortschritt fertigstellung acheve avancement avancee completado progreso avance",
	},
	"value":       {"userbusinessvalue businessuservalue userandbusinessvalue uservalue businessvalue bv ubv value"},
	"criticality": {"timecriticality timecritical timecriticalityurgency tc timevalue", "criticality urgency"},
	"risk": {
		"riskreduction riskopportunity riskreductionopportunityenablement riskreductionandopportunityenablement riskreductionoropportunityenablement " +
			"riskreductionandoropportunityenablement riskreductionopportunityenablementvalue riskreductionopportunity rroe rroevalue rr opportunityenablement",
		"risk opportunity",
	},
	"reach":      {"reach reichweite portee alcance"},
	"impact":     {"impact impacto"},
	"confidence": {"confidence konfidenz confiance confianza"},
	"score":      {"wsjf wsjfscore rice ricescore"},
	"priority":   {"priority prio prioritat priorite prioridad prioritylevel", "moscow"},
	"after":      {"isblockedby blockedon waitingon waitingfor dependentupon dependenton dependsupon precededby immediatepredecessors immediatepredecessor predecessorids pred preds predecesores"},
	"blocks":     {"isblocking unblocks"},
	"lag":        {"lag lagtime"},
	"parent":     {"parent parentid parentkey parenttask parentissue parentitem parenttaskid", "epiclink epic"},
	"level":      {"outlinelevel wbslevel indentlevel indent gliederungsebene niveauhierarchique niveldeesquema"},
	"outline":    {"outlinenumber wbs wbscode wbsno gliederungsnummer pspcode edt numerohierarchique numerodeesquema"},
	"category":   {"statuscategory"},
	"status":     {"status state taskstatus taskprogress progress estado etat statut zustand"},
	"done": {
		"done completed complete finished isdone completedat completedon completeddate datecompleted completiondate closeddate closedat actualfinish " +
			"canceled cancelled archived erledigt fertig termine terminado hecho",
	},
	"assignee": {
		"assignee assignees assignedto resourcenames personaasignada zugewieseneperson bearbeiter personneassignee responsable asignadoa " +
			"ressourcennamen nomsressources nombresdelosrecursos",
		"owner taskowner members resources resource responsible who worker person assigned verantwortlich zustandig",
	},
	"start": {
		"startdate start begindate begin earlieststart notbefore startson startdatum anfang beginn debut datededebut comienzo inicio fechadeinicio",
		"plannedstart plannedstartdate targetstart from",
	},
	"end": {"enddate end finish finishdate enddatum ende fertigstellen fin datedefin fechadefin", "plannedend plannedfinish plannedenddate to"},
	"due": {"duedate due deadline dueon dueby fallig falligam falligkeit falligkeitsdatum stichtag echeance datedecheance fechalimite fechadevencimiento", "targetdate"},
}

// A Meaning is a role that a header may have, if the cells below it agree.
type Meaning struct {
	Role   string
	Rank   int    // the lower the better
	Own    bool   // it is the tool's own field
	Unit   string // of bare numbers, if they are times
	Points bool   // they are relative sizes
}

// meanings returns those of each header, for each tool, and under nil those of common.
var meanings = sync.OnceValue(func() map[*Tool]map[string][]Meaning {
	all := map[*Tool]map[string][]Meaning{nil: {}}
	add := func(tool *Tool, role, entry string, rank int) {
		key, unit, _ := strings.Cut(entry, ":")
		m := Meaning{Role: role, Rank: rank, Own: tool != nil, Points: unit == "pt"}
		if !m.Points {
			m.Unit = unit
		}
		all[tool][Key(key)] = append(all[tool][Key(key)], m)
	}
	for role, lines := range common {
		for rank, line := range lines {
			for entry := range strings.FieldsSeq(line) {
				add(nil, role, entry, rank)
			}
		}
	}
	for _, tool := range tools {
		all[tool] = map[string][]Meaning{}
		for role, line := range tool.headers {
			for rank, entry := range strings.Fields(line) {
				add(tool, role, entry, rank)
			}
		}
	}
	return all
})

// Meanings returns what a header may mean in the tool's tables. They must not be changed.
func (t *Tool) Meanings(key string) []Meaning {
	if own := meanings()[t][key]; own != nil {
		return own
	}
	return meanings()[nil][key]
}

var customField = lazy.Regexp(`(?i)^(?:custom field|campos? personalizados?|benutzerdefinierte?s? felde?r?|champs? personnalisés?) ?\((.+)\)$`)

// Unwrap returns the name of the field in such a header as "Custom field (Story Points)".
func Unwrap(header string) (field string, wrapped bool) {
	if parts := customField().FindStringSubmatch(header); parts != nil {
		return parts[1], true
	}
	return header, false
}

// resemblances lists the words in a header that suggest what its column is about.
var resemblances = [][2]string{
	{"links", "depends dependency dependencies dependant dependent blocked blocker blockers blocks blocking predecessor predecessors " +
		"successor successors prerequisite prerequisites prereq prereqs"},
	{"status", "status state stage done complete completed closed resolved finished"},
	{"size", "estimate estimated estimates size points effort duration hours days weeks remaining complexity"},
	{"value", "value priority importance benefit impact weight revenue score urgency criticality severity reach wsjf rice roi"},
}

// Resembles returns "links", "status", "size" or "value" if a header speaks of one, or "".
func Resembles(header string) string {
	words := Words(header)
	for _, r := range resemblances {
		for _, word := range words {
			if Listed(r[1], word) {
				return r[0]
			}
		}
	}
	return ""
}

// IsOfResources reports whether a header belongs to a table of people rather than of tasks.
func IsOfResources(key string) bool {
	return Listed("resources resource resourcename ressourcen ressources recursos defaultrole role email phone standardrate stdrate rate "+
		"totalcost totalload maxunits initials assignmentrole roleparadefaut standardrolle", key)
}
