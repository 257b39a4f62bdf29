package manual

import (
	"regexp"
	"strings"
	"testing"
)

// Data flows one way, from files through messages to models. Each rule says which
// of the module's packages, and which others, some packages may import.
func TestImportDirections(t *testing.T) {
	const (
		module      = "github.com/minsum/minsum/"
		anything    = `.*`
		computation = `cmp|context|errors|fmt|hash/maphash|iter|maps|math(/.*)?|regexp|runtime(/debug)?|slices|sort|strconv|strings|sync(/atomic)?|time|unicode(/utf8)?|encoding/binary`
	)
	rules := []struct{ packages, own, others string }{
		{`solver/internal/solvertest`, `solver(/internal/.*)?`, computation + `|testing`},
		{`solver(/internal/.*)?`, `solver/internal/.*|internal/memory`, computation},
		{`solver/cover`, `solver(/internal/.*)?|internal/(hugepage|prefetch)`, computation},
		{`solver/.*`, `solver(/[a-z]+)?(/internal/.*)?|internal/(memory|suggest)`, computation},
		{`gen/.*`, ``, anything},
		{`client(/.*)?`, `gen/.*|internal/features`, anything},
		{`format(/.*)?`, `gen/.*|format/.*|internal/(api|hugepage|lazy|suggest|words)`, anything},
		{`server(/.*)?`, `gen/.*|solver(/[a-z]+)?|format|examples|server/internal/.*|internal/(api|features|lazy|memory)`, anything},
		{`cmd/.*`, `cmd/.*|gen/.*|client|format|server|internal/(api|features|lazy|suggest|words)`, anything},
	}
	matches := func(pattern, text string) bool { return regexp.MustCompile(`^(` + pattern + `)$`).MatchString(text) }
	checked := 0
	for line := range strings.Lines(run(t, nil, "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module)
		for _, rule := range rules {
			if !matches(rule.packages, importer) {
				continue
			}
			for _, path := range paths[1:] {
				if own, isOwn := strings.CutPrefix(path, module); isOwn && !matches(rule.own, own) || !isOwn && !matches(rule.others, path) {
					t.Errorf("%s may not import %s", importer, path)
				}
			}
			checked++
			break
		}
	}
	if checked < len(rules) {
		t.Errorf("only %d packages were checked", checked)
	}
}
