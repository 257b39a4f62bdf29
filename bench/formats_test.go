package bench

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/minsum/minsum/format"
)

// load writes a file and reports what reading it takes: the time, all the memory
// that is allocated on the way, and the memory that the problem keeps.
func load(b *testing.B, name string, write func(w *bufio.Writer)) {
	path := filepath.Join(b.TempDir(), name)
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(file)
	write(w)
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	info, err := file.Stat()
	if err != nil || file.Close() != nil {
		b.Fatal("cannot write ", path)
	}

	var before, after runtime.MemStats
	var times []float64
	for range 3 {
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		input, err := format.ReadFile(path, format.Options{})
		if times = append(times, time.Since(start).Seconds()); err != nil {
			b.Fatal(err)
		}
		runtime.GC()
		runtime.ReadMemStats(&after)
		runtime.KeepAlive(input)
	}
	report(b, median(times), "s")
	report(b, float64(info.Size())/1e6, "file-MB")
	report(b, float64(after.TotalAlloc-before.TotalAlloc)/1e6, "allocated-MB")
	report(b, (float64(after.HeapAlloc)-float64(before.HeapAlloc))/1e6, "problem-MB")
}

// A million tasks, each with one predecessor on average and a column that is not used.
func BenchmarkLoadCSV(b *testing.B) {
	load(b, "plan.csv", func(w *bufio.Writer) {
		rng := seeded()
		_, _ = fmt.Fprintln(w, "Task,Notes,Duration,Weight,Depends on")
		for task := range 1_000_000 {
			_, _ = fmt.Fprintf(w, `Task %d,"Some words, of no use to the solver",%.2f,%d,`, task, 100*rng.Float64(), rng.IntN(100))
			for range min(task, rng.IntN(3)) {
				_, _ = fmt.Fprintf(w, "Task %d;", rng.IntN(task))
			}
			_ = w.WriteByte('\n')
		}
	})
}

// 200 MB of tests that each list 40 of 500 source files, with few or all of their lines hit.
func BenchmarkLoadLCOV(b *testing.B) {
	for _, percent := range []int{10, 100} {
		b.Run(fmt.Sprint("hit=", percent), func(b *testing.B) {
			load(b, "tests.info", func(w *bufio.Writer) {
				rng, size := seeded(), 0
				printf := func(format string, args ...any) {
					n, _ := fmt.Fprintf(w, format, args...) // an error is kept for Flush
					size += n
				}
				for test := 0; size < 200e6; test++ {
					for _, source := range rng.Perm(500)[:40] {
						printf("TN:test_%d\nSF:src/module_%d.c\n", test, source)
						for line := range 400 {
							count := 0
							if rng.IntN(100) < percent {
								count = 1 + rng.IntN(30)
							}
							printf("DA:%d,%d\n", 1+2*line, count)
						}
						printf("end_of_record\n")
					}
				}
			})
		})
	}
}
