package bench

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// writeJira writes an export of 300 columns. Every fiftieth issue is an epic, a third are done, each has a
// description, two comments and 40 other filled fields, and half are blocked, some from outside the export.
func writeJira(w *bufio.Writer, issues int) {
	const columns, filled = 300, 40
	header := strings.Split("Summary,Issue key,Issue id,Issue Type,Status,Priority,Resolution,Assignee,Created,Due date,Description,Original estimate,"+
		"Remaining Estimate,Custom field (Story point estimate),Inward issue link (Blocks),Inward issue link (Blocks),Comment,Comment,Parent,Status Category", ",")
	known := len(header)
	for len(header) < columns {
		header = append(header, fmt.Sprintf("Custom field (Field %d)", len(header)))
	}
	_, _ = fmt.Fprintln(w, strings.Join(header, ",")) // an error is kept for Flush
	rng, prose := seeded(), `"`+strings.Repeat("Some words, with a \"\"quote\"\", of no use to the solver.\n", 6)+`"`
	for i := range issues {
		kind, parent, status, resolution, links := "Story", fmt.Sprint(100_000+i/50*50), "To Do", "", []string{"", ""}
		if i%50 == 0 {
			kind, parent = "Epic", ""
		} else if rng.IntN(3) == 0 {
			status, resolution = "Done", "Done"
		}
		if kind == "Story" && i > 100 && rng.IntN(2) == 0 {
			links = []string{fmt.Sprint("SHOP-", rng.IntN(i-50)|1), fmt.Sprint("OTHER-", rng.IntN(i))}
		}
		size := 1800 * (1 + rng.IntN(40))
		_, _ = fmt.Fprintf(w, "A summary of some length for issue %d,SHOP-%d,%d,%s,%s,%s,%s,Worker %d,02/Mar/27 9:00 AM,%02d/Jun/27 12:00 AM,%s,%d,%[11]d,,%s,%[10]s,%[10]s,%[13]s,%[5]s",
			i-i%97/96, i, 100_000+i, kind, status, []string{"Low", "Medium", "High"}[rng.IntN(3)], resolution, rng.IntN(40), 1+rng.IntN(30), prose, size,
			strings.Join(links, ","), parent)
		for column := known; column < columns; column++ {
			if _ = w.WriteByte(','); column%((columns-known)/filled) == 0 {
				_, _ = fmt.Fprintf(w, "value %d", rng.IntN(1e6))
			}
		}
		_ = w.WriteByte('\n')
	}
}

// The whole command on a Jira export of 50,000 issues: to convert it, and to save its greedy order.
func BenchmarkJiraExport(b *testing.B) {
	minsum, folder := buildMinsum(b), b.TempDir()
	path := filepath.Join(folder, "Jira.csv")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(file)
	writeJira(w, 50_000)
	if w.Flush() != nil || file.Close() != nil {
		b.Fatal("cannot write ", path)
	}
	info, _ := os.Stat(path)
	for _, c := range [][]string{
		{"convert", "convert"}, {"convert-dated", "convert", "--team", "--start", "2027-03-01"},
		{"save-csv", "solve", "--greedy-only", "--save", filepath.Join(folder, "plan.csv")},
		{"save-xlsx", "solve", "--greedy-only", "--save", filepath.Join(folder, "plan.xlsx")},
	} {
		b.Run(c[0], func(b *testing.B) {
			var times, peaks []float64
			for range 3 {
				seconds, megabytes := process(b, append([]string{minsum, c[1], path}, c[2:]...)...)
				times, peaks = append(times, seconds), append(peaks, megabytes)
			}
			report(b, median(times), "s")
			report(b, median(peaks), "peak-MB")
			report(b, float64(info.Size())/1e6, "file-MB")
		})
	}
}
