// Package tracker describes, as data, how trackers, planners and people write down a plan:
// their headers, their words for status, priority and size, and their kinds of link.
package tracker

import "strings"

// A Tool is a program whose exports have conventions of their own.
type Tool struct {
	Name string // "" for a sheet that someone typed

	Tracker     bool    // an export may be part of the whole, so a link may lead outside it
	Planner     bool    // indenting a name makes a subtask
	OnePerson   bool    // a task has one assignee, whose name may hold a comma
	Percent     bool    // progress is from 0 to 100, even if it is only 0 or 1
	HoursPerDay float64 // if the tool has a default
	SizeAdvice  string  // how to get sizes into an export

	signs   []string          // each lists headers that, together, only this tool writes
	headers map[string]string // for a role, in order of preference, as in common
	quiet   string            // headers that look as if they had a role, and have none
}

// Typed is for a table that no tool has written.
var Typed = &Tool{}

// tools are tried in order. A header is written as [Key] returns it.
var tools = []*Tool{
	{
		Name: "Jira", Tracker: true, OnePerson: true, HoursPerDay: 8,
		SizeAdvice: `export "Original estimate" or "Story point estimate" too, or choose "CSV (all fields)"`,
		signs: []string{
			"issuekey summary", "issuekey issueid", "workitemkey summary", "clavedeincidencia", "clavedelaincidencia", "clavedeactividad",
			"vorgangsschlussel", "cledeticket", "cledelademande", "key summary issuetype status",
		},
		headers: map[string]string{
			"name": "summary resumen zusammenfassung resume",
			"id": "issuekey workitemkey clavedeincidencia clavedelaincidencia clavedeactividad vorgangsschlussel cledeticket cledelademande key " +
				"issueid workitemid iddelaincidencia iddeincidencia vorgangsid iddeticket",
			"cost": "originalestimate:s estimacionoriginal:s ursprunglicheschatzung:s estimationoriginale:s estimationinitiale:s " +
				"storypointestimate:pt storypoints:pt puntosdehistoria:pt estimaciondepuntosdehistoria:pt storypointschatzung:pt " +
				"estimationenpointsdestory:pt pointsdestory:pt",
			"remaining":  "remainingestimate:s trabajorestanteestimado:s estimacionrestante:s restschatzung:s verbleibendeschatzung:s estimationrestante:s",
			"parent":     "parentkey claveprincipal cleparent parent parentid principal ubergeordnet epiclink parentlink",
			"category":   "statuscategory categoriadeestado statuskategorie categoriedetat",
			"resolution": "resolution resolucion losung resolved resuelta erledigt resolu",
			"start":      "startdate targetstart fechadeinicio startdatum datededebut",
			"due":        "duedate fechadevencimiento falligkeitsdatum datedecheance targetend",
			"end":        "enddate",
		},
		quiet: "timespent workratio rank epicstatus epicname statuscategorychanged parentsummary issuetype progress logwork timetoresolution " +
			"timetofirstresponse tiempotrabajado tempsconsacre benotigtezeit",
	},
	{
		Name: "Linear", Tracker: true, OnePerson: true, SizeAdvice: "turn on estimates in the team's settings",
		signs:   []string{"id team title status cyclenumber", "id team title status triaged", "id title status parentissue", "id team title status estimate canceled"},
		headers: map[string]string{"name": "title", "id": "id uuid", "cost": "estimate:pt"},
		quiet:   "timeinstatus slastatus started",
	},
	{
		Name: "Asana", Tracker: true, OnePerson: true, HoursPerDay: 8, SizeAdvice: `add the field "Estimated time" to the project`,
		signs:   []string{"taskid name sectioncolumn", "taskid name createdat completedat", "taskid name blockedbydependencies"},
		headers: map[string]string{"id": "taskid id", "cost": "estimatedtime:h"},
		quiet:   "actualtime",
	},
	{
		Name: "Azure DevOps", Tracker: true, OnePerson: true, HoursPerDay: 8,
		SizeAdvice: `add "Story Points", "Effort" or "Original Estimate" to the query's columns`,
		signs:      []string{"workitemtype title", "workitemtype title1", "id title1 title2"},
		headers: map[string]string{
			"name": "title", "cost": "storypoints:pt effort:pt size:pt originalestimate:h", "remaining": "remainingwork:h", "due": "duedate targetdate",
		},
		quiet: "completedwork valuearea statechangedate stackrank backlogpriority reason workitemtype boardcolumndone",
	},
	{
		Name: "Trello", Tracker: true, SizeAdvice: `give the cards a custom field named "Estimate"`,
		signs:   []string{"cardid cardname", "cardname listname"},
		headers: map[string]string{"name": "cardname", "id": "cardid cardurl", "status": "listname status", "done": "archived duecomplete"},
		quiet:   "checklistitemcompletedcount attachmentlinks",
	},
	{
		Name: "GitHub Projects", Tracker: true, SizeAdvice: `show the field "Estimate" or "Size" in the view`,
		signs:   []string{"title url assignees", "title url status"},
		headers: map[string]string{"name": "title", "id": "url", "cost": "estimate:pt size:pt"},
		quiet:   "linkedpullrequests subissuesprogress",
	},
	{
		Name: "GanttProject", Planner: true, Percent: true, HoursPerDay: 8,
		signs: []string{
			"name begindate enddate duration completion", "name begindate outlinenumber", "nom datededebut datedefin duree avancee",
			"nom datededebut numerohierarchique",
		},
		headers: map[string]string{"cost": "duration:d duree:d", "assignee": "resources ressources coordinator responsable"},
		quiet:   "weblink",
	},
	{
		// These are the rows that package mspdi makes.
		Name: "Microsoft Project", Tracker: true, Planner: true, Percent: true, HoursPerDay: 8,
		signs:   []string{"taskuid taskname duration"},
		headers: map[string]string{"id": "taskuid", "active": "active"},
	},
	{
		// Microsoft Project and Smartsheet write much the same.
		Name: "a project planner", Planner: true, HoursPerDay: 8,
		signs: []string{
			"taskname duration predecessors", "primarycolumn predecessors", "duration resourcenames", "duration outlinelevel", "duration taskmode",
			"duration start finish predecessors", "duration startdate finishdate predecessors",
			"vorgangsname dauer", "nomdelatache duree", "nombredetarea duracion",
		},
		headers: map[string]string{"active": "active aktiv actif activo"},
		quiet:   "work actualduration actualwork baselineduration durationvariance uniqueidpredecessors wbspredecessors",
	},
}

// Recognise returns the tool that wrote a header, given whether it has each key, or [Typed].
func Recognise(has func(key string) bool) *Tool {
	for _, tool := range tools {
	signs:
		for _, sign := range tool.signs {
			for key := range strings.FieldsSeq(sign) {
				if !has(key) {
					continue signs
				}
			}
			return tool
		}
	}
	return Typed
}

// IsType reports whether a header is that of the types of issues.
func IsType(key string) bool {
	return Listed("issuetype worktype workitemtype tipodeincidencia tipodeactividad vorgangstyp typedeticket", key)
}

// IsEpic reports whether a type of issue is one that is meant to hold others.
func IsEpic(issueType string) bool { return Listed("epic epica epopee initiative", Key(issueType)) }

// IsQuiet reports whether a header is known to have no bearing on the order.
func (t *Tool) IsQuiet(key string) bool {
	return Listed(t.quiet, key) || strings.HasPrefix(key, "σ") // which sums the subtasks
}

// Listed reports whether a word is one of those in a list, which has spaces between them.
func Listed(list, word string) bool {
	return word != "" && strings.Contains(" "+list+" ", " "+word+" ")
}
