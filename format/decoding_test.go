package format_test

import (
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/minsum/minsum/format"
)

func gzipped(tb testing.TB, text string) string {
	tb.Helper()
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		tb.Fatal("cannot compress")
	}
	return packed.String()
}

func TestCodePages(t *testing.T) {
	const problem = `{"cover":{"items":[{"name":"Café"},{"name":"5 €"}]}}`
	input := read(t, strings.NewReplacer("é", "\xe9", "€", "\x80").Replace(problem), format.Options{})
	checkProblem(t, input, problem)
	checkSaid(t, input.Warnings, `read as Windows-1252, as in "Café"; if that looks wrong, name its code page with --encoding`)
	checkProblem(t, read(t, strings.Replace(plan, "é", "\xe9", 1), format.Options{}), planProblem)

	input = read(t, "task,time\n\xc4\xee\xec,1\n", format.Options{Encoding: "windows-1251"})
	checkProblem(t, input, `{"schedule":{"jobs":[{"name":"Дом","duration":1}]}}`)
	checkSaid(t, input.Warnings)
	checkRefused(t, plan, format.Options{Encoding: "morse"}, "--encoding")
}

func TestCompressedInput(t *testing.T) {
	for name, text := range map[string]string{
		"sets": strings.Repeat("1 2 3\n", 50_000), "json": `{"cover":{}}` + strings.Repeat(" ", 300_000),
		"table": lists + strings.Repeat("A,2,x\n", 50_000), "lcov": strings.Repeat(tracefile, 3000),
	} {
		packed := gzipped(t, text)
		if got := read(t, packed, format.Options{MaxUnpacked: int64(len(text))}).Format; got != name {
			t.Errorf("%s was read as %s", name, got)
		}
		checkRefused(t, packed, format.Options{MaxUnpacked: int64(len(text)) - 1}, "raise it with --max-unpacked")
		checkRefused(t, packed[:len(packed)-5], format.Options{}, "damaged or cut short")
	}
}

// FuzzDecoding checks that any bytes give valid text, however they are split between reads.
func FuzzDecoding(f *testing.F) {
	for _, text := range []string{"Caf\xe9 é€\xe2\x82\r\n\xf0\x9f\x98\r", "\xff\xfea\x00\r\x00", "<?xml encoding='koi8-r'?>\xc4", gzipped(f, "é\r")} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		whole, err := format.ReadLines("f", strings.NewReader(text))
		pieces, piecesErr := format.ReadLines("f", iotest.OneByteReader(strings.NewReader(text)))
		if all := strings.Join(whole, ""); (err == nil) != (piecesErr == nil) || !slices.Equal(whole, pieces) || !utf8.ValidString(all) || strings.Contains(all, "\r") {
			t.Fatalf("got %q, %v and %q, %v", whole, err, pieces, piecesErr)
		}
	})
}
