package format_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
)

// A planCase is a table with | for each line end, the flags to read it with, and what
// comes of it: its tasks as [tasksOf] words them, or "" for an error.
type planCase struct {
	text, flags, tasks string
	said               string // in the error, or in a note or warning; "quiet" if nothing may be assumed
}

// optionsOf reads flags such as "team start=2027-03-01", in which ~ is a space.
func optionsOf(flags string) (o format.Options) {
	o.Columns, o.Plan.Links, o.Keep = map[string]string{}, map[string]string{}, true
	p := &o.Plan
	for flag := range strings.FieldsSeq(flags) {
		name, value, _ := strings.Cut(strings.ReplaceAll(flag, "~", " "), "=")
		key, rest, _ := strings.Cut(value, "=")
		var number float64
		_, _ = fmt.Sscan(value, &number)
		map[string]func(){
			"team": func() { p.Team = true }, "include-done": func() { p.IncludeDone = true }, "flat": func() { p.Flat = true },
			"ignore-lags": func() { p.IgnoreLags = true }, "start": func() { p.Start = value }, "workdays": func() { p.Workdays = value },
			"date-order": func() { p.DateOrder = value }, "points-per-day": func() { p.PointsPerDay = number }, "blank-size": func() { p.BlankSize = number },
			"scale": func() { p.Scales = append(p.Scales, value) }, "done-status": func() { p.DoneStatuses = append(p.DoneStatuses, value) },
			"link": func() { p.Links[key] = rest }, "column": func() { o.Columns[key] = rest }, "kind": func() { o.Kind = value },
			"ignore-column": func() { o.IgnoreColumns = append(o.IgnoreColumns, value) }, "encoding": func() { o.Encoding = value },
			"holidays": func() {
				p.Holidays = &format.File{Name: "days", Content: &endless{text: strings.ReplaceAll(value, "|", "\n")}}
			},
			"hours-per-day": func() { o.HoursPerDay = number }, "format": func() { o.Format = value }, "any": func() { o.Any = true }, "workers": func() { o.Workers = int(number) },
		}[name]()
	}
	return o
}

// An endless file starts again after each end, so that the options can be used again.
type endless struct {
	text string
	rest *strings.Reader
}

func (e *endless) Read(p []byte) (int, error) {
	if e.rest == nil {
		e.rest = strings.NewReader(e.text)
	}
	n, err := e.rest.Read(p)
	if err == io.EOF {
		e.rest = nil
	}
	return n, err
}

func checkPlans(t *testing.T, cases []planCase) {
	t.Helper()
	for _, c := range cases {
		t.Run("", func(t *testing.T) {
			text := strings.ReplaceAll(c.text, "|", "\n")
			if c.tasks == "" {
				checkRefused(t, text, optionsOf(c.flags), c.said)
				return
			}
			input := read(t, text, optionsOf(c.flags))
			said := strings.Join(append(input.Notes, input.Warnings...), "\n")
			if got := tasksOf(input.Problem); got != strings.TrimSpace(c.tasks) {
				t.Errorf("%s\ngot  %s\nwant %s\n%s", c.text, got, c.tasks, said)
			}
			if c.said == "quiet" && input.Response.Assumed || c.said != "quiet" && !strings.Contains(said, c.said) {
				t.Errorf("%s\nsaid %s\nwant %s", c.text, said, c.said)
			}
			checkSaving(t, input, optionsOf(c.flags), solve(t, input.Problem))
		})
	}
}

const jira = "Summary,Issue key,Status,"

var statusCases = []planCase{
	{jira + "Original estimate|a,K-1,To Do,60|Total,K-2,To Do,30|Total,,,90", "", "a 60/1; Total 30/1", "as a comment or a total"},
	{"task,time,Completed At|a,1,46447|b,2,|,-,", "", "b 2/1", "quiet"},
	{"task,time,Voltooid|a,1,100%|b,2,0%", "", "a 1/1; b 2/1", `--column progress="Voltooid"`},
	{`Task Name,Duration,Resource Names|a,1d,"Sand[3 tons],Joiner[50%]"|b,1d,Sand[1 ton]`, "team", "a 1/1 by Joiner; b 1/1", "a team of 1"},
	{"task,time,status,after|a,1,Done,|b,2,In Progress,a|c,3,Cancelled,|d,4,,b", "", "b 2/1; d 4/1 <- b", "2 of 4 rows"},
	{"task,time,status,after|a,1,Done,|b,2,Open,a", "include-done", "a 1/1; b 2/1 <- a", "quiet"},
	{"task,time,status|a,1,Live|b,2,Open", "", "a 1/1; b 2/1", `taken as open: "Live"`},
	{"task,time,status|a,1,Live|b,2,Open", "done-status=live", "b 2/1", "quiet"},
	{"task,time,status|a,1,✅ Done|b,2,Closed", "", " ", "nothing is open"},
	{"task,time,% complete|a,4,25%|b,2,100%|c,2,", "", "a 3/1; c 2/1", "quiet"},
	{"task,time,progress|a,4,0.25|b,2,1", "", "a 3/1", "quiet"},
	{"task,time,% complete|a,4,120%", "", "", "cell C2 is not a share"},
	{"task,time,done|a,1,x|b,2,", "", "b 2/1", "quiet"},
	{"task,time,Stage|a,1,Done|b,2,Doing", "", "a 1/1; b 2/1", `--column status="Stage"`},
	{"task,time,Stage|a,1,Done|b,2,Doing", "column=status=Stage", "b 2/1", "quiet"},
	{jira + "Status Category,Original estimate,Remaining Estimate|a,K-1,Live,Done,3600,0|b,K-2,Doing,In Progress,7200,1800|c,K-3,New,To Do,3600,",
		"", "b 1800/1; c 3600/1", "quiet"},
	{jira + "Resolution,Story Points|a,K-1,Reopened,Fixed,2|b,K-2,Parked,Won't Do,3", "", "a 2/1", "quiet"},
	{"Zusammenfassung;Vorgangsschlüssel;Status;Priorität;Ursprüngliche Schätzung;Eingehende Vorgangsverknüpfung (Blocks)|" +
		"a;K-1;Erledigt;Hoch;3600;|b;K-2;In Arbeit;Hoch;7200;K-1|c;K-3;Zu erledigen;Niedrig;3600;K-2", "", "b 7200/8; c 3600/2 <- b", "Niedrig=2,Hoch=8"},
	{"Résumé,Clé de ticket,État,Champs personnalisés (Story point estimate),Lien de ticket sortant (Bloquer),Date d'échéance|" +
		"a,K-1,Terminé(e),1.0,,|b,K-2,À faire,2.0,K-3,05/août/27 2:47 PM|c,K-3,En cours,3.0,,", "start=2027-08-02 points-per-day=1",
		"b 2/1 due 4; c 3/1 <- b", "quiet"},
	{"Resumen,Clave de incidencia,Estado,Estimación original,Fecha de vencimiento|a,K-1,Finalizada,3600,|b,K-2,Tareas por hacer,7200,01/abr/27 12:00 AM",
		"start=2027-04-01", "b 7200/1 due 28800", "work starts on 2027-04-01"},
	{"Card ID,Card Name,List Name,Archived,Estimate|1,a,Done,false,1|2,b,Doing,false,2|3,c,To Do,true,3", "", "b 2/1", "quiet"},
}

func TestStatus(t *testing.T) { checkPlans(t, statusCases) }

var sizeCases = []planCase{
	{"task,size|a,S|b,XL|c,M", "", "a 2/1; b 8/1; c 3/1", `--scale "duration:S=2,M=3,XL=8"`},
	{"task,size|a,S|b,XL", "scale=S=1,XL=20", "a 1/1; b 20/1", "quiet"},
	{"task,size|a,S|b,M|c,Enormous", "", "", `"duration:Enormous=N"`},
	{"task,time|a,10 s|b,2 m", "", "a 10/1; b 120/1", "quiet"},
	{"task,effort|a,2 weeks|b,3 days", "", "a 10/1; b 3/1", "5 days a week"},
	{"task,time|a,1|b,|c,5|d,9", "", "a 1/1; b 5/1; c 5/1; d 9/1", "cell B3 is empty, so its duration is taken as 5, the median"},
	{"task,time|a,|b,5", "blank-size=1", "a 1/1; b 5/1", "taken as 1"},
	{"task,duration,estimate|a,0,2|b,0,3", "", "a 2/1; b 3/1", "quiet"},
	{jira + "Original estimate,Custom field (Story Points),Custom field (Story point estimate)|a,K-1,To Do,0,2.0,|b,K-2,To Do,0,,3.0", "", "a 2/1; b 3/1", "quiet"},
	{jira + "Original estimate,Custom field (Story Points)|a,K-1,To Do,3600,2|b,K-2,To Do,,3", "", "a 2/1; b 3/1", `"Original estimate" is not used`},
	{"task,start,end|a,2027-03-05,2027-03-08|b,2027-03-01,2027-03-12", "", "a 2/1; b 10/1", "working days"},
	{"task,start,end|a,2027-03-05,2027-03-08", "workdays=mon-sun", "a 4/1", "working days"},
	{"task,start,end|a,2027-03-05,2027-03-01", "", "", "cell C2 is before the start"},
	{"task,duration,weight|,hours,EUR|a,2,3|b,30 min,1", "", "a 2/3; b 0.5/1", "units of the columns"},
	{"task,points|a,1|b,1|c,3", "", "a 1/1; b 1/1; c 3/1", "quiet"},
	{"task,points|a,4|b,1", "points-per-day=2", "a 2/1; b 0.5/1", "quiet"},
	{"task,hours|a,4", "points-per-day=2", "", "these durations are times"},
	{"task,time,Complexity|a,1,5|b,2,8", "", "a 1/1; b 2/1", "looks like a size"},
	{"task,time,Complexity|a,1,5|b,2,8", "ignore-column=complexity", "a 1/1; b 2/1", "quiet"},
}

func TestSizes(t *testing.T) { checkPlans(t, sizeCases) }

var valueCases = []planCase{
	{"Idea,Reach,Impact,Confidence,Effort|a,1.5k,2,1,2|b,300,1,1,1|c,2M,1,1,1", "", "a 2/3000; b 1/300; c 1/2000000", "quiet"},
	{"Feature,Cost of Delay,Job Size,WSJF|a,6,2,3|,0,,#DIV/0!|,#VALUE!,0,", "", "a 2/6", "quiet"},
	{"Feature,Cost of Delay,Job Size|a,6,2|,5,", "", "", "cell A3 is empty"},
	{"task,time,priority|a,1,Low|b,1,Medium|c,1,High|d,1,Urgent", "", "a 1/2; b 1/4; c 1/8; d 1/16", `--scale "priority:Low=2,Medium=4,High=8,Urgent=16"`},
	{"task,time,priority|a,1,P0|b,1,P4|c,1,P2", "", "a 1/16; b 1/1; c 1/4", "P4=1"},
	{"task,time,priority|a,1,Low|b,1,High", "scale=priority:Low=1,High=10", "a 1/1; b 1/10", "quiet"},
	{"task,time,priority|a,1,Low|b,1,High", "column=priority=", "a 1/1; b 1/1", "quiet"},
	{"task,time,priority|a,1,1|b,1,2", "", "a 1/1; b 1/1", "since 1 usually means most urgent"},
	{"task,time,priority|a,1,1|b,1,2", "scale=priority:1=8,2=4", "a 1/8; b 1/4", "quiet"},
	{"task,time,value,priority|a,1,7,Low|b,1,3,High", "", "a 1/7; b 1/3", "weight"},
	{"task,time|a,1", "scale=Huge=3", "", "no column that is read has the word"},
	{"Feature,User-Business Value,Time Criticality,RR/OE,Job Size,WSJF|a,1,2,3,2,3|b,5,5,3,1,13", "", "a 2/6; b 1/13", "quiet"},
	{"Feature,Business Value,Time Criticality,Risk Reduction,Cost of Delay,Job Size|a,1,2,3,6,2", "", "a 2/6", "quiet"},
	{"Idea,Reach,Impact,Confidence,Effort|a,100,2,80,2|b,10,1,100,1", "", "a 2/160; b 1/10", "quiet"},
	{"Idea,Reach,Impact,Confidence,Effort|a,100,2,0.8,2|b,10,1,1,1", "", "a 2/160; b 1/10", "quiet"},
	{"Idea,Reach,Impact,Confidence,Effort|a,100,Massive,Low,2|b,10,Medium,High,1", "", "a 2/150; b 1/10", "confidence:Low=0.5,High=1"},
	{"Feature,Job Size,WSJF|a,2,3|b,4,0.5", "", "a 2/6; b 4/2", "× the duration"},
	{"task,time,Revenue|a,1,500|b,2,900", "", "a 1/1; b 2/1", "looks like a value"},
}

func TestValues(t *testing.T) { checkPlans(t, valueCases) }

const planner = "Task Name,Duration,Predecessors|"

var linkCases = []planCase{
	{planner + "a,2 days,|b,1 wk,1FS+3 days|c,1 day?,\"1, 2FS +2d\"", "", "a 2/1; b 5/1 <- a(3); c 1/1 <- a + b(2)", "row numbers"},
	{planner + "a,2 days,|b,1 day,1FS+3 days", "ignore-lags", "a 2/1; b 1/1 <- a", "quiet"},
	{planner + "a,4 days,|b,1 day,1FS+50%", "", "a 4/1; b 1/1 <- a(2)", "quiet"},
	{planner + "a,2 days,|b,1 day,1SS", "", "a 2/1; b 1/1 <- a", "is a start-to-start link"},
	{planner + "a,2 days,|b,1 day,1SS+5 days", "", "a 2/1; b 1/1 <- a(3)", "taken as finish-to-start"},
	{planner + "a,2 days,|b,1 day,1SF", "", "a 2/1; b 1/1", "it is left out"},
	{planner + "a,2 days,|b,1 day,1FS-1 day", "", "a 2/1; b 1/1 <- a", "has a lead"},
	{planner + "a,5 days,|,,|b,1 day,|c,1 day,3", "", "a 5/1; b 1/1; c 1/1 <- b", "row numbers"},
	{"Row ID," + planner + "101,a,e2d,|102,b,~0,1", "", "a 2/1; b 0/1 <- a", "row numbers"},
	{"ID," + planner + "5,a,1 day,|6,b,1 day,\"5,1\"", "", "", `waits for "1", which is not a task`},
	{planner + "a,2 days,7", "", "", `"a" waits for "7", which is not a task`},
	{"task,time,after|a,1,c|b,1,a|c,1,b", "", "", `"a" → "b" → "c" → "a", on lines 2, 3, 4`},
	{jira + "Outward issue link (Gantt End to Start),Inward issue link (Relates)|a,K-1,Open,K-2,K-2|b,K-2,Open,X-9,K-1", "", "a 1/1; b 1/1 <- a", `blocks "X-9", which is not in this export`},
	{jira + "Inward issue link (Dependency)|a,K-1,Open,K-2|b,K-2,Open,", "link=Dependency=outward", "a 1/1; b 1/1 <- a", "schedule"},
	{jira + "Inward issue link (Feeds)|a,K-1,Open,K-2|b,K-2,Open,", "", "a 1/1; b 1/1", `--link "Feeds=inward"`},
	{jira + "Inward issue link (Feeds)|a,K-1,Open,K-2|b,K-2,Open,", "link=Feeds=inward", "a 1/1 <- b; b 1/1", "schedule"},
	{"task,time|a,1", "link=Feeds=up", "", "--link"},
	{"id,task,time,after|1,a,1,|2,a,2,1|3,b,3,2", "", "a (1) 1/1; a (2) 2/1 <- a (1); b 3/1 <- a (2)", "quiet"},
	{"id,task,time,after|1,a,1,|2,a,2,|3,b,3,a", "", "", "the name of several rows"},
}

func TestLinks(t *testing.T) { checkPlans(t, linkCases) }

var hierarchyCases = []planCase{
	{"ID,Nom,Date de début,Date de fin,Durée,Avancée,Numéro hiérarchique|0,P,,,9,0,1|1,a,,,5,100,1.1|2,b,,,4,0,1.2", "", "b 4/1", "from GanttProject"},
	{"Taak,task,time|1,P,3|1.1,a,1|1.2,b,2", "", "P 3/1; a 1/1; b 2/1", `--column outline="Taak"`},
	{"id,task,time,value,parent,after|1,E,9,5,,4|2,a,1,1,1,|3,b,2,1,1,|4,c,3,1,,", "", "E 0/5 <- a + b; a 1/1 <- c; b 2/1 <- c; c 3/1", "after their last child"},
	{"Task Name,Duration,Start,Finish,Predecessors|P,6d,3/1/27,3/8/27,|a,5d,3/1/27,3/5/27,|b,1d,3/8/27,3/8/27,2", "", "P 6/1; a 5/1; b 1/1 <- a", "as a summary would"},
	{"id,task,time,parent|1,E,9,|2,a,1,1", "flat", "E 9/1; a 1/1", "quiet"},
	{"id,task,time,parent|1,a,1,2|2,b,1,1", "", "", "part of it in turn"},
	{"WBS,task,time,after|1,P,,|1.1,a,3,|1.2,b,2,|2,c,1,1", "", "a 3/1; b 2/1; c 1/1 <- a + b", "summary row"},
	{planner + "P,9 days,|\"   a\",5 days,|\"   b\",4 days,|c,1 day,1", "", "a 5/1; b 4/1; c 1/1 <- a + b", "indented"},
	{jira + "Issue id,Issue Type,Parent,Story Points|E,K-1,Open,11,Epic,,|a,K-2,Open,12,Story,11,2|b,K-3,Done,13,Story,11,3", "", "a 2/1", "quiet"},
	{jira + "Issue id,Parent,Story Points|S,K-1,Open,11,,8|a,K-2,Open,12,11,|b,K-3,Done,13,11,", "", "a 4/1", "share that of"},
	{jira + "Issue Type,Story Points|E,K-1,Open,Epic,|a,K-2,Open,Story,2", "", "E 2/1; a 2/1", "epics without children here"},
	{"Task ID,Name,Section/Column,Parent task,Estimated time|1,P,,,|2,a,,P,1:30|3,b,,,0:30", "", "a 1.5/1; b 0.5/1", "quiet"},
	{"ID,Name,Begin date,End date,Duration,Completion,Predecessors,Outline number|0,P,1/3/27,5/3/27,5,0,,1|1,a,1/3/27,5/3/27,5,20,,1.1|" +
		"2,b,8/3/27,8/3/27,1,0,0,2|||ID,Name,e-mail,Phone,Default role|0,Joiner,,,Default:0", "", "a 4/1; b 1/1 <- a", "table of resources"},
}

func TestHierarchy(t *testing.T) { checkPlans(t, hierarchyCases) }

const dated = "task,days,start,due|"

var peopleAndDateCases = []planCase{
	{"task,time,assignee,status|a,1,Joiner,In Progress|b,2,,|c,3,Painter,|d,1,joiner,", "team", "a 1/1 by Joiner; b 2/1; c 3/1 by Painter; d 1/1 by Joiner", "a team of 2"},
	{"task,time,assignee|a,1,\"Joiner[50%],Painter\"", "team", "a 1/1 by Joiner", "goes to the first"},
	{"task,time,assignee,due|a,1,Joiner,2027-03-01", "", "a 1/1", `--team would take the workers from "assignee"; --start DATE would read the dates in "due"`},
	{"task,time|a,1", "team", "", "no column names an assignee"},
	{"task,time,assignee|a,1,Joiner", "team workers=2", "", "drop one of them"},
	{dated + "a,1,2027-03-08,2027-03-12|b,1,,\"March 1st, 2027\"|c,1,,26 Feb 2027", "start=2027-03-01", "a 1/1 from 5 due 10; b 1/1 due 1; c 1/1 due 0", "overdue already: 1 task"},
	{dated + "a,1,,03/04/27|b,1,,15/03/27", "start=2027-03-01", "a 1/1 due 25; b 1/1 due 11", "quiet"},
	{dated + "a,1,,03/04/27|b,1,,03/15/27", "start=2027-03-01", "a 1/1 due 4; b 1/1 due 11", "quiet"},
	{dated + "a,1,,03/04/27", "start=2027-03-01", "", "cell D2 may be 3 April or 4 March; settle it with --date-order"},
	{dated + "a,1,,03/04/27", "start=2027-03-01 date-order=mdy", "a 1/1 due 4", "quiet"},
	{dated + "a,1,,03/04/27", "", "a 1/1", "quiet"},
	{dated + "a,1,,13/04/27|b,1,,04/13/27", "start=2027-03-01", "", "write the whole column in one way"},
	{dated + "a,1,,2027-03-05|b,1,,soon", "start=2027-03-01", "", "cell D3 is not a date"},
	{dated + "a,1,,2027-03-12", "start=2027-03-01 holidays=date,name|2027-03-02,Fair|2027-03-08..2027-03-09", "a 1/1 due 7", "3 holidays"},
	{dated + "a,1,,2027-03-12", "start=2027-03-01 holidays=BEGIN:VCALENDAR|BEGIN:VEVENT|DTSTART;VALUE=DATE:20270302|DTEND;VALUE=DATE:20270304|END:VEVENT", "a 1/1 due 8", "2 holidays"},
	{dated + "a,1,,2027-03-12", "start=2027-03-01 holidays=Name,Start,End|Fair,2027-03-02,2027-03-05|Feast,2027-03-08,", "a 1/1 due 5", "5 holidays"},
	{dated + "a,1,,2027-03-12", "start=2027-03-01 holidays=Date,Observed|2027-03-02,2027-03-05", "a 1/1 due 8", "2 holidays"},
	{dated + "a,1,,", "start=2027-03-01 holidays=2027-03-02~until~2027-03-05", "", "has two dates"},
	{dated + "a,1,,", "start=2027-03-01 holidays=2027-03-02|2027-13-45", "", "days:2:"},
	{dated + "a,1,,2027-03-07", "start=2027-03-01 workdays=sun-thu", "a 1/1 due 5", "quiet"},
	{"task,hours,due|a,4,2027-03-02", "start=2027-03-01 hours-per-day=6", "a 4/1 due 12", "quiet"},
	{"task,points,due|a,4,2027-03-02", "start=2027-03-01", "", "--points-per-day"},
	{dated + "a,1,,", "start=03/04/27", "", "--start"},
	{dated + "a,1,,", "workdays=mon-sat", "", "which --start turns on"},
	{"from,to,cost|a,b,1", "start=2027-03-01", "", "--start is for a plan of tasks"},
}

func TestPeopleAndDates(t *testing.T) { checkPlans(t, peopleAndDateCases) }

func TestAnUncertainKindIsAskedAbout(t *testing.T) {
	checkPlans(t, []planCase{
		{"name,Week 1,Week 2,Week 3|a,x,x,|b,,x,x", "format=table", "", "may be a Gantt chart"},
		{"name,Week 1,Week 2,Week 3|a,x,x,|b,,x,x", "kind=schedule", "a 1/1; b 1/1", "every task takes 1"},
		{"name,a_node,b_node,length|High Street,1,2,4|Mill Lane,2,3,1", "", "", "may be a table of roads"},
		{"task,time|\xc7\xe0\xe4\xe0\xf7\xe0,1", "", "", "--encoding"},
		{"task,time|\xc7\xe0\xe4\xe0\xf7\xe0,1", "encoding=windows-1251", "Задача 1/1", "quiet"},
		{"task,time|Caf\xe9,1", "", "Café 1/1", "Windows-1252"},
	})
}

// Linking all the rows of two summaries in pairs would take a million arcs.
func TestLargeSummariesTakeFewArcs(t *testing.T) {
	var text strings.Builder
	text.WriteString("id,task,time,parent,after\nP,First,,,\nQ,Second,,,P\n")
	for i := range 2000 {
		fmt.Fprintf(&text, "%d,t%[1]d,%d,%c,\n", i, 2-i%2, "PQ"[i%2])
	}
	input := read(t, text.String(), format.Options{})
	if arcs := len(input.Problem.GetSchedule().GetPrecedence().GetArcs()); arcs > 5000 {
		t.Errorf("there are %d arcs", arcs)
	}
	// A thousand tasks of 2 come before a thousand of 1.
	if got, want := solve(t, input.Problem).GetObjective(), 2*500_500.0+2000*1000+500_500; got != want {
		t.Errorf("the objective is %v, not %v", got, want)
	}
}

// FuzzPlan also checks that whatever is read can be saved.
func FuzzPlan(f *testing.F) {
	for _, cases := range [][]planCase{statusCases, sizeCases, valueCases, linkCases, hierarchyCases, peopleAndDateCases} {
		for i, c := range cases {
			f.Add(strings.ReplaceAll(c.text, "|", "\n"), "2027-03-02..2027-03-04", uint8(i))
		}
	}
	f.Fuzz(func(t *testing.T, text, holidays string, flags uint8) {
		options := func() format.Options {
			o := format.Options{Format: "table", Keep: true, Any: flags&1 != 0, Plan: format.PlanOptions{Team: flags&2 != 0, IncludeDone: flags&4 != 0}}
			if flags&8 != 0 {
				o.Plan.Start, o.Plan.Holidays = "2027-03-01", new(file("days", holidays))
			}
			return o
		}
		checkOutcome(t, text, options())
		_, _ = format.ReadPlan("f", []byte(text), options())
		input, err := format.Read("f", strings.NewReader(text), options())
		if err != nil {
			return
		}
		for _, name := range []string{"f.csv", "f.xlsx"} {
			var saved bytes.Buffer
			if result := inputOrder(t, input); result != nil && input.Save(&saved, name, result) == nil {
				_, _ = format.ReadPlan(name, saved.Bytes(), options())
			}
		}
	})
}

func TestALagBesideSuccessorsIsTheirs(t *testing.T) {
	checkProblem(t, read(t, "task,duration,successors,lag\na,1,b,5\nb,1,,\n", format.Options{}),
		`{"schedule":{"jobs":[{"name":"a","duration":1},{"name":"b","duration":1}],"precedence":{"arcs":[{"after":1,"lag":5}]}}}`)
}
