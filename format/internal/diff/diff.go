// Package diff reads which lines a unified diff touches, and finds its files among
// paths that start from another root.
package diff

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// A File is one that a diff changes.
type File struct {
	Old, New string // its paths; one is empty if it is added or deleted
	// Lines are those of the old file that are changed, deleted or next to an insertion,
	// in order. It is the old file that coverage was recorded for.
	Lines []uint32
}

// Touches reports whether any line from first to last is among the file's.
func (f *File) Touches(first, last uint32) bool {
	at, _ := slices.BinarySearch(f.Lines, first)
	return at < len(f.Lines) && f.Lines[at] <= last
}

var (
	hunkHeader = lazy.Regexp(`^@@ -(\d{1,9})(?:,(\d{1,9}))? \+\d{1,9}(?:,(\d{1,9}))? @@`)
	colour     = lazy.Regexp("\x1b\\[[0-9;]*m")
)

// A parser goes through a diff line by line.
type parser struct {
	files  []*File
	headed bool // "diff --git" has begun the last file, and "---" is yet to come
	old    string

	line             uint32 // the next of the old file
	oldLeft, newLeft int    // in the hunk
	replacing        bool   // the line before was deleted or added
}

// Read reads a diff as git diff or diff -u write it. Text around the files' parts, such as
// a commit message, is passed over. An empty diff has no files.
func Read(src *source.File) ([]*File, error) {
	var (
		p      parser
		long   []byte
		number int
		blank  = true
	)
	for {
		line, err := decode.Line(src.Text, &long)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, source.Place(src.Name, err)
		}
		if number++; bytes.IndexByte(line, '\x1b') >= 0 {
			line = colour().ReplaceAll(line, nil)
		}
		blank = blank && len(bytes.TrimSpace(line)) == 0
		if err := p.read(strings.TrimSuffix(string(line), "\n")); err != nil {
			return nil, src.Errorf(number, "%v", err)
		}
	}
	if p.oldLeft > 0 && p.oldLeft != p.newLeft || p.newLeft > p.oldLeft { // a shell may have trimmed blank lines of context
		return nil, src.Errorf(number, "the diff ends inside a hunk")
	} else if len(p.files) == 0 && !blank {
		return nil, src.Errorf(0, "this is not a unified diff, as git diff and diff -u write it")
	}
	for _, f := range p.files {
		slices.Sort(f.Lines)
	}
	return p.files, nil
}

func (p *parser) read(line string) error {
	if p.oldLeft > 0 || p.newLeft > 0 {
		if !strings.HasPrefix(line, "@@ ") && !strings.HasPrefix(line, "diff ") {
			p.readHunk(line)
			return nil
		}
		return errors.New("the hunk before this line is shorter than its header says")
	}
	old := p.old
	p.old = ""
	switch word, rest, _ := strings.Cut(line, " "); {
	case strings.HasPrefix(line, "diff --git "):
		p.beginGit(strings.TrimPrefix(rest, "--git "))
	case word == "@@@":
		return errors.New("this is the combined diff of a merge; compare with one parent, as in git diff HEAD^ HEAD")
	case p.headed && strings.HasPrefix(line, "rename from "):
		p.last().Old = pathIn(strings.TrimPrefix(rest, "from "))
	case p.headed && strings.HasPrefix(line, "rename to "):
		p.last().New = pathIn(strings.TrimPrefix(rest, "to "))
	case word == "---":
		p.old = rest
	case word == "+++" && old != "":
		p.begin(pathIn(old), pathIn(rest))
	case word == "@@" && len(p.files) > 0:
		parts := hunkHeader().FindStringSubmatch(line)
		if parts == nil {
			return errors.New("a hunk should start like @@ -12,3 +12,4 @@, not " + wording.Quote(line))
		}
		count := func(text string) int {
			if n, err := strconv.Atoi(text); err == nil {
				return n
			}
			return 1
		}
		p.line, p.oldLeft, p.newLeft, p.replacing = uint32(count(parts[1])), count(parts[2]), count(parts[3]), false
		if p.oldLeft == 0 { // then the number is that of the line before
			p.line++
		}
	}
	return nil
}

func (p *parser) last() *File { return p.files[len(p.files)-1] }

// readHunk passes over a line without a mark: that of a missing line end, or what follows a lone \r.
func (p *parser) readHunk(line string) {
	switch f := p.last(); {
	case line == "" || line[0] == ' ':
		p.line, p.oldLeft, p.newLeft, p.replacing = p.line+1, p.oldLeft-1, p.newLeft-1, false
	case line[0] == '-':
		f.Lines = append(f.Lines, p.line)
		p.line, p.oldLeft, p.replacing = p.line+1, p.oldLeft-1, true
	case line[0] == '+':
		if !p.replacing && p.line > 1 {
			f.Lines = append(f.Lines, p.line-1, p.line)
		} else if !p.replacing {
			f.Lines = append(f.Lines, p.line)
		}
		p.newLeft, p.replacing = p.newLeft-1, true
	}
}

// beginGit starts a file that may have no hunks, such as a binary one. Unless it is
// renamed, which later lines tell, its two paths are equally long.
func (p *parser) beginGit(paths string) {
	half := len(paths) / 2
	p.files, p.headed = append(p.files, &File{}), true
	p.begin(pathIn(paths[:half]), pathIn(strings.TrimSpace(paths[half:])))
	p.headed = true
}

func (p *parser) begin(before, after string) {
	if !p.headed {
		p.files = append(p.files, &File{})
	}
	// git's prefixes are one letter, and differ on the two sides.
	prefix := func(path string) string {
		if len(path) > 2 && path[1] == '/' && strings.IndexByte("abciwo12", path[0]) >= 0 {
			return path[:2]
		}
		return ""
	}
	if a, b := prefix(before), prefix(after); a != b && (a != "" || before == "") && (b != "" || after == "") {
		before, after = before[len(a):], after[len(b):]
	}
	p.last().Old, p.last().New, p.headed = before, after, false
}

// pathIn returns the path in a header, without its quotes or the time after it.
func pathIn(text string) string {
	text, _, _ = strings.Cut(text, "\t")
	if plain, err := strconv.Unquote(text); err == nil && text[0] == '"' {
		text = strings.ToValidUTF8(plain, "\uFFFD")
	}
	if text = strings.TrimSpace(text); text == "/dev/null" {
		return ""
	}
	return text
}
