package format_test

import (
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
)

const projectXML = `<?xml version="1.0" encoding="UTF-8"?>
<Project xmlns="http://schemas.microsoft.com/project"><Name>Shop</Name><MinutesPerDay>420</MinutesPerDay><Tasks>
<Task><UID>0</UID><Name>Shop</Name><OutlineLevel>0</OutlineLevel><Duration>PT99H0M0S</Duration></Task>
<Task><UID>7</UID><Name>Prepare</Name><OutlineLevel>1</OutlineLevel><Duration>PT21H0M0S</Duration></Task>
<Task><UID>3</UID><Name>a</Name><OutlineLevel>2</OutlineLevel><Duration>PT14H0M0S</Duration><PercentComplete>50</PercentComplete>
 <RemainingDuration>PT6H30M0S</RemainingDuration><Baseline><Duration>PT1H0M0S</Duration></Baseline></Task>
<Task><UID>4</UID><Name>done</Name><OutlineLevel>2</OutlineLevel><Duration>PT7H0M0S</Duration><PercentComplete>100</PercentComplete></Task>
<Task><UID>9</UID><IsNull>1</IsNull></Task>
<Task><UID>5</UID><Name>b</Name><OutlineLevel>1</OutlineLevel><Duration>PT48H0M0S</Duration><DurationFormat>8</DurationFormat>
 <Deadline>2027-03-05T17:00:00</Deadline><ConstraintType>4</ConstraintType><ConstraintDate>2027-03-02T08:00:00</ConstraintDate>
 <PredecessorLink><PredecessorUID>7</PredecessorUID><Type>1</Type><LinkLag>4200</LinkLag><LagFormat>7</LagFormat></PredecessorLink></Task>
<Task><UID>6</UID><Name>c</Name><OutlineLevel>1</OutlineLevel><Duration>PT0H0M0S</Duration>
 <PredecessorLink><PredecessorUID>5</PredecessorUID><LinkLag>50</LinkLag><LagFormat>19</LagFormat></PredecessorLink>
 <PredecessorLink><PredecessorUID>3</PredecessorUID><CrossProject>1</CrossProject></PredecessorLink></Task>
<Task><UID>8</UID><Name>inactive</Name><Active>0</Active><OutlineLevel>1</OutlineLevel><Duration>PT7H0M0S</Duration></Task>
</Tasks><Resources><Resource><UID>1</UID><Name>Joiner, senior</Name><Type>1</Type></Resource><Resource><UID>2</UID><Name>Paint</Name><Type>0</Type></Resource></Resources>
<Assignments><Assignment><TaskUID>3</TaskUID><ResourceUID>1</ResourceUID></Assignment><Assignment><TaskUID>5</TaskUID><ResourceUID>2</ResourceUID></Assignment></Assignments>
</Project>`

func TestMicrosoftProjectXML(t *testing.T) {
	checkPlans(t, []planCase{
		{projectXML, "hours-per-day=7", "a 6.5/1; b 14/1 <- a(7); c 0/1 <- b(7)", `"c" waits for "another project"`},
		{projectXML, "hours-per-day=7 team start=2027-03-01", "a 6.5/1 by Joiner senior; b 14/1 from 7 due 35 <- a(7); c 0/1 <- b(7)", "own calendars are not read"},
		{strings.Replace(projectXML, "PT48H0M0S", "2 days", 1), "", "", `f:9: the Duration of "b", "2 days", is not a time`},
		{projectXML[:900], "", "", "damaged or cut short"},
		{`<Project xmlns="http://schemas.microsoft.com/project"></Project>`, "", "", "no tasks"},
	})
	if got := tasksOf(read(t, projectXML, format.Options{}).Problem); !strings.Contains(got, "b 14/1") {
		t.Errorf("the file's own day is not used: %s", got)
	}
}

func FuzzMSPDI(f *testing.F) {
	f.Add(projectXML)
	f.Fuzz(func(t *testing.T, text string) {
		checkOutcome(t, text, format.Options{Format: "mspdi", Plan: format.PlanOptions{Start: "2027-03-01"}})
	})
}
